package apollo.recovery.ui.screens

import androidx.compose.foundation.lazy.LazyListScope
import androidx.compose.foundation.lazy.items
import androidx.compose.runtime.Composable
import apollo.recovery.Contact
import apollo.recovery.ContactChannel
import apollo.recovery.ServerProblem
import apollo.recovery.ServerTrouble
import apollo.recovery.ui.R
import apollo.recovery.ui.parts.Action
import apollo.recovery.ui.parts.Alarm
import apollo.recovery.ui.parts.Paragraph
import apollo.recovery.ui.parts.Snapshot
import apollo.recovery.ui.parts.Ui
import apollo.recovery.ui.parts.inWords
import apollo.recovery.ui.parts.say

/** The one remedy that is on this phone. */
@Composable
internal fun AllowOthersAction(ui: Ui, trouble: ServerTrouble) {
    if (trouble.problem != ServerProblem.OTHER_SERVERS_OFF) return
    Action(R.string.apollo_others_allow, isPrimary = false, onClick = ui::allowOthers)
}

private fun Snapshot.troublesOf(contact: Contact): List<ServerTrouble> =
    status.servers.troubles.filter { contact.id in it.contacts }

/** Whether her card, sent anew, could tell this phone where she is. */
internal fun Snapshot.needsCardOf(contact: Contact): Boolean {
    val problems = troublesOf(contact).map { it.problem }
    val isMissing = ServerProblem.UNREACHABLE in problems || ServerProblem.ADDRESS_REFUSED in problems
    return isMissing || (problems.isEmpty() && mayBeElsewhere(contact))
}

private fun Snapshot.mayBeElsewhere(contact: Contact): Boolean =
    status.servers.own != null && contact.devices.isNotEmpty() && contact.channel == ContactChannel.UNKNOWN

/** On a contact's pages: why she may not hear this phone. */
internal fun LazyListScope.serverTroubles(ui: Ui, contact: Contact) {
    val troubles = ui.snapshot.troublesOf(contact)
    items(troubles) {
        Alarm(say(R.string.apollo_unreached), it.inWords())
        AllowOthersAction(ui, it)
    }
    if (troubles.isEmpty() && ui.snapshot.mayBeElsewhere(contact)) {
        item { Paragraph(say(R.string.apollo_contact_elsewhere)) }
    }
}
