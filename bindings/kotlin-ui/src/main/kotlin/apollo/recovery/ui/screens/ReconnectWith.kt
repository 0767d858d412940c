package apollo.recovery.ui.screens

import android.telephony.PhoneNumberUtils
import androidx.compose.foundation.lazy.LazyListScope
import androidx.compose.material3.MaterialTheme
import androidx.compose.runtime.Composable
import androidx.compose.runtime.getValue
import androidx.compose.runtime.mutableStateOf
import androidx.compose.runtime.saveable.rememberSaveable
import androidx.compose.runtime.setValue
import androidx.compose.ui.platform.LocalContext
import apollo.recovery.Contact
import apollo.recovery.Standing
import apollo.recovery.ui.R
import apollo.recovery.ui.parts.Action
import apollo.recovery.ui.parts.Banner
import apollo.recovery.ui.parts.Entry
import apollo.recovery.ui.parts.GonePage
import apollo.recovery.ui.parts.Monospace
import apollo.recovery.ui.parts.Page
import apollo.recovery.ui.parts.Paragraph
import apollo.recovery.ui.parts.Route
import apollo.recovery.ui.parts.SafetyCode
import apollo.recovery.ui.parts.Ui
import apollo.recovery.ui.parts.dial
import apollo.recovery.ui.parts.inWords
import apollo.recovery.ui.parts.leftToRight
import apollo.recovery.ui.parts.say
import apollo.recovery.ui.parts.section
import java.util.Locale

/** On the new phone: the one thing to do next about this person. */
@Composable
internal fun ReconnectWithScreen(ui: Ui, id: Long?) {
    val contact = ui.snapshot.contact(id) ?: return GonePage(ui)
    Page(contact.name, ui::back) {
        when (val standing = contact.standing) {
            Standing.NoCard, Standing.Asked -> swapCards(ui, contact)

            Standing.Linked -> readCode(ui, contact)

            is Standing.Approved -> outcome(ui, R.drawable.apollo_clock, R.string.apollo_with_approved) {
                say(R.string.apollo_with_approved_detail, standing.releasesAt.inWords(withTime = true))
            }

            Standing.Connected -> outcome(ui, R.drawable.apollo_person, R.string.apollo_standing_connected) {
                say(R.string.apollo_with_connected_detail, contact.name)
            }

            Standing.Returned -> outcome(ui, R.drawable.apollo_check, R.string.apollo_standing_returned) {
                say(R.string.apollo_with_returned_detail, contact.name)
            }
        }
        if (contact.standing != Standing.NoCard) {
            serverTroubles(ui, contact)
            item {
                Entry(say(R.string.apollo_with_details), icon = R.drawable.apollo_person) {
                    ui.go(Route.CONTACT, contact.id)
                }
            }
        }
    }
}

private fun LazyListScope.swapCards(ui: Ui, contact: Contact) {
    val hasCard = contact.standing == Standing.Asked
    section(R.string.apollo_with_step_tell)
    item { Paragraph(say(R.string.apollo_with_tell, contact.name)) }
    item { CallAction(contact.name, contact.number, isPrimary = !hasCard) }
    section(R.string.apollo_with_step_swap)
    item("cards") {
        val context = LocalContext.current
        Paragraph(say(if (hasCard) R.string.apollo_with_swap_half else R.string.apollo_with_swap, contact.name))
        Action(R.string.apollo_card_share, isPrimary = hasCard) {
            context.sendCard(ui.snapshot, isRecovering = true)
        }
        CardButtons(ui, hasSendButton = true)
    }
    section(R.string.apollo_with_step_code)
    item { Paragraph(say(R.string.apollo_with_code_later, contact.name)) }
    // A phone with an earlier release never says that it has linked the card.
    item("code") { LongCode(contact, isShown = false) }
}

private fun LazyListScope.readCode(ui: Ui, contact: Contact) {
    val code = contact.callCode
    item {
        val text = say(R.string.apollo_with_code_detail, contact.name)
        Banner(R.drawable.apollo_call, say(R.string.apollo_with_code, contact.name), text)
    }
    if (code != null) {
        val (shown, spoken) = code.chunked(3).joinToString(" ") to code.toList().joinToString(" ")
        item { Monospace(shown, spoken, MaterialTheme.typography.displayMedium) }
    }
    item("code") { LongCode(contact, isShown = code == null) }
    item { CallAction(contact.name, contact.number, isPrimary = false) }
    item { Paragraph(say(R.string.apollo_with_code_meet)) }
    item { Action(R.string.apollo_card_show, isPrimary = false) { ui.go(Route.CARD) } }
}

@Composable
private fun LongCode(contact: Contact, isShown: Boolean) {
    var isWanted by rememberSaveable { mutableStateOf(false) }
    val code = contact.safetyCode ?: return
    if (isShown || isWanted) SafetyCode(code) else Action(R.string.apollo_with_long_code, false) { isWanted = true }
}

private fun LazyListScope.outcome(ui: Ui, icon: Int, title: Int, text: @Composable () -> String): Unit = item {
    Banner(icon, say(title), text())
    Action(R.string.apollo_with_next, onClick = ui::back)
}

/** [number] is always from the user's own address book, never from a card. */
@Composable
internal fun CallAction(name: String, number: String, isPrimary: Boolean = true) {
    val context = LocalContext.current
    if (number.isEmpty()) return
    val grouped = PhoneNumberUtils.formatNumber(number, Locale.getDefault().country) ?: number
    Action(say(R.string.apollo_call_number, name, grouped.leftToRight()), isPrimary) { context.dial(number) }
}
