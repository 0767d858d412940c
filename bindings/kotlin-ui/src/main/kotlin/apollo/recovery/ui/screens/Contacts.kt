package apollo.recovery.ui.screens

import android.Manifest
import androidx.compose.foundation.layout.size
import androidx.compose.foundation.lazy.items
import androidx.compose.runtime.Composable
import androidx.compose.runtime.remember
import androidx.compose.ui.platform.LocalContext
import apollo.recovery.Contact
import apollo.recovery.ContactChannel
import apollo.recovery.Standing
import apollo.recovery.ui.R
import apollo.recovery.ui.parts.Action
import apollo.recovery.ui.parts.Banner
import apollo.recovery.ui.parts.Entry
import apollo.recovery.ui.parts.GonePage
import apollo.recovery.ui.parts.Page
import apollo.recovery.ui.parts.Paragraph
import apollo.recovery.ui.parts.RiskyAction
import apollo.recovery.ui.parts.Route
import apollo.recovery.ui.parts.SafetyCode
import apollo.recovery.ui.parts.Ui
import apollo.recovery.ui.parts.contactsByName
import apollo.recovery.ui.parts.inWords
import apollo.recovery.ui.parts.leftToRight
import apollo.recovery.ui.parts.menu
import apollo.recovery.ui.parts.nobodyFound
import apollo.recovery.ui.parts.rememberPermissionRequest
import apollo.recovery.ui.parts.rememberSearch
import apollo.recovery.ui.parts.say
import apollo.recovery.ui.parts.section
import apollo.recovery.ui.system.phoneDataPermissions

private val Contact.stateWords: Int
    get() = when {
        channel == ContactChannel.MUST_UPDATE -> R.string.apollo_channel_must_update
        isSilent -> R.string.apollo_contact_silent
        holdsPacket -> R.string.apollo_contact_holds
        else -> R.string.apollo_contact_waiting
    }

@Composable
internal fun ContactsScreen(ui: Ui) {
    val search = rememberSearch()
    val import =
        rememberPermissionRequest(arrayOf(Manifest.permission.READ_CONTACTS), ui.model::importAddressBook)
    val context = LocalContext.current
    val mayImport = remember { context.phoneDataPermissions().isNotEmpty() }
    val (connected, toInvite) = search.contactsByName(ui.snapshot).partition { it.devices.isNotEmpty() }
    Page(say(R.string.apollo_contacts), ui::back, search) {
        if (!search.isOpen) {
            item("cards") { CardButtons(ui) }
            if (mayImport) {
                item {
                    val detail = say(R.string.apollo_contacts_import_detail)
                    Entry(say(R.string.apollo_contacts_import), detail, R.drawable.apollo_add, onClick = import)
                }
            }
            if (ui.snapshot.removed.isNotEmpty()) {
                menu(
                    ui,
                    Route.REMOVED,
                    R.drawable.apollo_clock,
                    R.string.apollo_removed,
                    R.string.apollo_removed_detail
                )
            }
        }
        if (connected.isNotEmpty()) section(R.string.apollo_contacts_connected)
        items(connected, key = { it.id }) {
            val kept = say(R.string.apollo_contact_kept).takeIf { _ -> it.devices.hasPiece }
            Entry(it.name, listOfNotNull(say(it.stateWords), kept).joinToString("\n"), R.drawable.apollo_person) {
                ui.go(Route.CONTACT, it.id)
            }
        }
        if (toInvite.isNotEmpty()) section(R.string.apollo_contacts_to_invite)
        items(toInvite, key = { it.id }) {
            Entry(it.name, it.number.leftToRight(), R.drawable.apollo_person) { ui.go(Route.CONTACT, it.id) }
        }
        nobodyFound(search, connected, toInvite)
    }
}

@Composable
internal fun ContactScreen(ui: Ui, id: Long?) {
    val contact = ui.snapshot.contact(id) ?: return GonePage(ui)
    val context = LocalContext.current
    Page(contact.name, ui::back) {
        val code = contact.safetyCode
        if (code == null) {
            item { Paragraph(say(R.string.apollo_contact_invite_detail)) }
            item { Action(R.string.apollo_contact_invite) { context.sendCard(ui.snapshot) } }
            item("cards") { CardButtons(ui, hasSendButton = true) }
        } else {
            item {
                Banner(
                    if (contact.holdsPacket) R.drawable.apollo_check else R.drawable.apollo_clock,
                    say(contact.stateWords),
                    null
                )
            }
            if (contact.standing == Standing.Linked || contact.standing is Standing.Approved) {
                item {
                    Entry(contact.standing.inWords(), icon = R.drawable.apollo_call) {
                        ui.replace(Route.RECONNECT_WITH, contact.id)
                    }
                }
            }
            serverTroubles(ui, contact)
            if (ui.snapshot.needsCardOf(contact)) item("cards") { CardButtons(ui) }
            contact.server?.let { server ->
                item { Entry(say(R.string.apollo_contact_server), server, R.drawable.apollo_server) }
            }
            item { ChannelEntry(contact) }
            section(R.string.apollo_safety_code)
            item { SafetyCode(code) }
            item { Paragraph(say(R.string.apollo_safety_code_detail)) }
        }
        if (contact.devices.size > 1) {
            section(R.string.apollo_contact_devices)
            items(contact.devices, key = { it.cardId }) { device ->
                Entry(say(R.string.apollo_contact_device, device.name, device.linkedAt.inWords()))
                RiskyAction(
                    R.string.apollo_contact_device_drop,
                    say(R.string.apollo_contact_erase_confirm, contact.name)
                ) {
                    ui.model.act { dropDevice(contact.id, device.cardId) }
                }
            }
        }
        item { Action(R.string.apollo_merge, isPrimary = false) { ui.go(Route.MERGE, contact.id) } }
        item("remove") {
            RiskyAction(
                R.string.apollo_contact_remove,
                say(R.string.apollo_contact_remove_confirm, contact.name)
            ) {
                ui.model.act(ui::back) { removeContact(contact.id) }
            }
        }
    }
}
