package apollo.recovery.ui.parts

import androidx.compose.runtime.Composable
import apollo.recovery.AttentionKind
import apollo.recovery.ServerProblem
import apollo.recovery.ServerTrouble
import apollo.recovery.ui.R

/** One server may have all of the user's contacts. */
private const val MOST_NAMES: Int = 3

/** What is wrong, and what to do about it. */
private val ServerProblem.words: Int
    get() = when (this) {
        ServerProblem.OTHER_SERVERS_OFF -> R.string.apollo_problem_off
        ServerProblem.ADDRESS_REFUSED -> R.string.apollo_problem_refused
        ServerProblem.UNREACHABLE -> R.string.apollo_problem_unreachable
        ServerProblem.CLOSED -> R.string.apollo_problem_closed
        ServerProblem.BUSY -> R.string.apollo_problem_busy
        ServerProblem.GIVEN_UP -> R.string.apollo_problem_given_up
    }

internal val ServerTrouble.title: Int
    get() = if (holdsWarning) R.string.apollo_item_unreached_warning else R.string.apollo_item_unreached

internal val AttentionKind.FormerServerUnread.title: Int
    get() = if (holdsWait) R.string.apollo_item_former_wait else R.string.apollo_item_former

@Composable
internal fun ServerTrouble.inWords(): String = say(problem.words, server)

@Composable
internal fun ServerTrouble.wording(snapshot: Snapshot): Wording {
    val names = contacts.take(MOST_NAMES).map { snapshot.nameOf(it) }
    val more = say(R.string.apollo_item_unreached_more).takeIf { contacts.size > MOST_NAMES }
    val who = say(R.string.apollo_item_unreached_who, (names + listOfNotNull(more)).inWords())
    return Wording(say(title), "$who\n${inWords()}")
}

/** Why no wait can start. A lost phone can neither move nor send a card, so those remedies are left out. */
@Composable
internal fun ServerTrouble.noticeWording(name: String): Wording {
    val cause = when (problem) {
        ServerProblem.ADDRESS_REFUSED -> R.string.apollo_untold_refused
        ServerProblem.UNREACHABLE -> R.string.apollo_untold_unreachable
        ServerProblem.GIVEN_UP -> R.string.apollo_untold_given_up
        else -> problem.words
    }
    val lines = listOf(say(cause, server), say(R.string.apollo_item_untold_meet, name))
    return Wording(say(R.string.apollo_item_untold), lines.joinToString("\n"))
}
