package apollo.recovery.ui.system

import apollo.recovery.Card
import apollo.recovery.NtfyCarrier

private const val MAX_TOKEN_LENGTH: Int = 1_000

/** Where messages go. An empty [address] means that none is set, and an empty [token] that none is needed. */
internal class Server(address: String, token: String = "") {
    val address: String = address.trim()
    val token: String = token.trim()
}

/** Android refuses plain HTTP. */
internal fun isServer(text: String): Boolean = text.trim().startsWith("https://") && NtfyCarrier.isServerAddress(text)

/** Whether [text] can stand in an HTTP header. */
internal fun isToken(text: String): Boolean = text.length <= MAX_TOKEN_LENGTH && text.trim().all { it in '!'..'~' }

/** What the device must be given, so that it learns the card's server too. */
internal val Card.invitationOrLink: String get() = invitation ?: link
