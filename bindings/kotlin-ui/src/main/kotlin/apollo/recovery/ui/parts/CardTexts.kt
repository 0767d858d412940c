package apollo.recovery.ui.parts

import apollo.recovery.ApolloException
import apollo.recovery.Card
import apollo.recovery.parseCard
import apollo.recovery.ui.system.invitationOrLink

/** Stands before a saved card whose server could not be read. */
private const val DAMAGED: String = "!"

internal fun cardIn(text: String): Card? = try {
    parseCard(text)
} catch (_: ApolloException.BadCard) {
    null
}

/** For a route or the saved state, which go to disk: the card, and none of the text around it. */
internal val Card.saved: String get() = if (hasDamagedServer) DAMAGED + link else invitationOrLink

internal fun savedCard(saved: String): Card? =
    cardIn(saved.removePrefix(DAMAGED))?.copy(hasDamagedServer = saved.startsWith(DAMAGED))
