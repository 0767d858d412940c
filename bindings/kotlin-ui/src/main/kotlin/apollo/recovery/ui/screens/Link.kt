package apollo.recovery.ui.screens

import androidx.compose.foundation.lazy.LazyListScope
import androidx.compose.foundation.lazy.items
import androidx.compose.runtime.Composable
import androidx.compose.runtime.LaunchedEffect
import androidx.compose.runtime.getValue
import androidx.compose.runtime.mutableStateOf
import androidx.compose.runtime.remember
import androidx.compose.runtime.setValue
import apollo.recovery.ApolloDevice
import apollo.recovery.Card
import apollo.recovery.CardMatch
import apollo.recovery.Contact
import apollo.recovery.NewContact
import apollo.recovery.RequestState
import apollo.recovery.ui.R
import apollo.recovery.ui.parts.Action
import apollo.recovery.ui.parts.Alarm
import apollo.recovery.ui.parts.Banner
import apollo.recovery.ui.parts.Entry
import apollo.recovery.ui.parts.Page
import apollo.recovery.ui.parts.Paragraph
import apollo.recovery.ui.parts.Route
import apollo.recovery.ui.parts.Ui
import apollo.recovery.ui.parts.contactsByName
import apollo.recovery.ui.parts.leftToRight
import apollo.recovery.ui.parts.namesOf
import apollo.recovery.ui.parts.nobodyFound
import apollo.recovery.ui.parts.rememberSearch
import apollo.recovery.ui.parts.savedCard
import apollo.recovery.ui.parts.say
import apollo.recovery.ui.parts.section
import apollo.recovery.ui.system.invitationOrLink

/** The device's answer, which may be that it knows nobody for the card. */
private class Lookup(val match: CardMatch?)

/** A card has arrived, in whatever way. Nothing happens until the user says whose it is. */
@Composable
internal fun LinkScreen(ui: Ui, link: String) {
    val card = remember(link) { savedCard(link) }
    val search = rememberSearch()
    val contacts = search.contactsByName(ui.snapshot)
    var lookup: Lookup? by remember(link) { mutableStateOf(null) }
    LaunchedEffect(link) {
        if (card != null) ui.model.attempt { lookup = Lookup(ui.model.ask { matchCard(card.link) }) }
    }
    val match = lookup?.match
    val owner = match?.takeIf { it.isLinked && !it.isRemoved }
    val isChoosing = card != null && card.id != ui.snapshot.card.id && owner == null
    Page(say(R.string.apollo_link), ui::back, search.takeIf { isChoosing }) {
        if (!search.isOpen) damagedServer(card)
        when {
            card == null -> item {
                Alarm(say(R.string.apollo_link_bad_title), say(R.string.apollo_link_bad))
            }

            card.id == ui.snapshot.card.id -> item { Paragraph(say(R.string.apollo_link_own)) }

            lookup == null -> Unit

            owner != null -> cardInUse(ui, card, owner)

            else -> {
                if (!search.isOpen) chooseOwner(ui, card, match)
                candidates(ui, card, contacts)
                nobodyFound(search, contacts)
            }
        }
    }
}

internal fun LazyListScope.damagedServer(card: Card?) {
    if (card?.hasDamagedServer == true) item { Alarm(null, say(R.string.apollo_link_damaged)) }
}

private fun LazyListScope.cardInUse(ui: Ui, card: Card, owner: CardMatch) {
    val isRequest = ui.snapshot.status.requests.any { it.card.id == card.id }
    val contact = ui.snapshot.contact(owner.contact)
    val isNewest = isRequest || contact?.devices?.lastOrNull()?.cardId == card.id
    // Any app can open a link, so the phone writes to a new server only on the user's word.
    val newServer = card.server.takeIf { isNewest && it != contact?.server }
    val wayOut = when {
        isRequest -> R.string.apollo_link_wrong_request
        contact?.devices?.size == 1 -> R.string.apollo_link_wrong_contact
        else -> R.string.apollo_link_wrong_phone
    }
    item { Banner(R.drawable.apollo_person, say(R.string.apollo_link_connected, owner.name), null) }
    if (newServer != null) {
        item { Paragraph(say(R.string.apollo_link_server, owner.name, newServer)) }
        item { Action(say(R.string.apollo_link_server_take, owner.name)) { ui.link(owner.contact, card) } }
        return
    }
    item { Paragraph(say(wayOut, owner.name)) }
    item {
        Action(if (isRequest) R.string.apollo_link_open_request else R.string.apollo_link_open_contact) {
            if (isRequest) ui.replace(Route.REQUEST, card.id) else ui.replace(Route.CONTACT, owner.contact)
        }
    }
}

private fun LazyListScope.chooseOwner(ui: Ui, card: Card, match: CardMatch?) {
    val snapshot = ui.snapshot
    val request = snapshot.status.requests.find { it.card.id == card.id }
    val objectors = request?.objectedBy ?: snapshot.contacts.filter { card.id in it.objectsTo }.map { it.id }
    // Adding her anew would look like success, and would give her nothing back.
    val known = match?.takeIf { it.isRemoved || snapshot.contact(it.contact)?.devices?.isEmpty() == false }
    if (objectors.isNotEmpty()) {
        item {
            Alarm(
                say(R.string.apollo_link_objected_title),
                say(R.string.apollo_link_objected, snapshot.namesOf(objectors))
            )
        }
    }
    item { Paragraph(say(R.string.apollo_link_intro, card.name)) }
    ui.callAbout(card)?.let { call ->
        item {
            val title = say(R.string.apollo_call, call.name)
            Banner(R.drawable.apollo_call, title, say(R.string.apollo_request_call_detail))
            CallAction(call.name, call.number)
        }
    }
    if (known != null) knownPerson(ui, card, known, isDoubted = objectors.isNotEmpty())
    if (known == null && match != null) {
        item { Action(say(R.string.apollo_link_as_first, match.name)) { ui.link(match.contact, card) } }
    }
    if (known?.isLinked != true) item { NewContactEntry(ui, card, isNamesake = known != null) }
    if (request != null) {
        item {
            Action(R.string.apollo_link_ignore, isPrimary = objectors.isNotEmpty()) {
                ui.model.act(ui::back) { refuse(card.id) }
            }
        }
    }
}

private fun LazyListScope.candidates(ui: Ui, card: Card, contacts: List<Contact>) {
    if (contacts.isNotEmpty()) section(R.string.apollo_link_known)
    items(contacts.sortedBy { !it.name.contains(card.name, ignoreCase = true) }, key = { it.id }) { contact ->
        val detail = if (contact.devices.isEmpty()) {
            contact.number.leftToRight()
        } else {
            say(
                R.string.apollo_link_new_phone
            )
        }
        Entry(contact.name, detail, R.drawable.apollo_person) { ui.link(contact.id, card) }
    }
}

private fun LazyListScope.knownPerson(ui: Ui, card: Card, known: CardMatch, isDoubted: Boolean): Unit = item {
    val title = if (known.isRemoved) R.string.apollo_link_removed else R.string.apollo_link_namesake
    val text = if (known.isLinked) R.string.apollo_link_removed_detail else R.string.apollo_link_namesake_detail
    Banner(R.drawable.apollo_person, say(title, known.name), say(text))
    if (known.isLinked) {
        Action(say(R.string.apollo_removed_restore, known.name)) {
            ui.model.act(ui::back) {
                restoreContact(known.contact)
                card.invitation?.let { linkCard(known.contact, it) }
            }
        }
    } else {
        Action(say(R.string.apollo_link_as_new_phone, known.name), isPrimary = !isDoubted) {
            ui.link(known.contact, card)
        }
    }
}

@Composable
private fun NewContactEntry(ui: Ui, card: Card, isNamesake: Boolean): Unit = Entry(
    say(if (isNamesake) R.string.apollo_link_other_person else R.string.apollo_link_new),
    say(R.string.apollo_link_new_detail, card.name),
    R.drawable.apollo_add
) {
    var id = 0L
    ui.model.act(then = { ui.replace(ui.contactRoute, id) }) {
        val contact = NewContact(card.name, card.invitationOrLink)
        id = if (isNamesake) addSomeoneElse(contact) else addContact(contact)
    }
}

private val Ui.contactRoute: Route get() = if (isReconnecting) Route.RECONNECT_WITH else Route.CONTACT

private fun Ui.link(contact: Long, card: Card): Unit = changeThenShow {
    linkCard(contact, card.invitationOrLink)
    contact
}

/** Goes on to the request that [change] has opened, or else to the contact whom it returns. */
internal fun Ui.changeThenShow(change: suspend ApolloDevice.() -> Long) {
    var next: Pair<Route, Any> = Route.CONTACTS to ""
    model.act(then = { replace(next.first, next.second) }) {
        val contact = change()
        val request = status().requests.find { it.contact == contact && it.state != RequestState.Unlinked }
        next = if (request == null) contactRoute to contact else Route.REQUEST to request.card.id
    }
}
