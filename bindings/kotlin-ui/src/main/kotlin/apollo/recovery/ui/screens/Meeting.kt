package apollo.recovery.ui.screens

import androidx.compose.runtime.Composable
import androidx.compose.runtime.getValue
import androidx.compose.runtime.mutableStateOf
import androidx.compose.runtime.saveable.rememberSaveable
import androidx.compose.runtime.setValue
import androidx.compose.ui.text.input.KeyboardType
import apollo.recovery.Confirmation
import apollo.recovery.ContactRequest
import apollo.recovery.RequestState
import apollo.recovery.ui.Apollo
import apollo.recovery.ui.R
import apollo.recovery.ui.parts.Action
import apollo.recovery.ui.parts.Alarm
import apollo.recovery.ui.parts.Field
import apollo.recovery.ui.parts.Heading
import apollo.recovery.ui.parts.Paragraph
import apollo.recovery.ui.parts.RiskyAction
import apollo.recovery.ui.parts.Route
import apollo.recovery.ui.parts.Ui
import apollo.recovery.ui.parts.cardIn
import apollo.recovery.ui.parts.rememberScanner
import apollo.recovery.ui.parts.say

/** A card that was read from the other's screen needs no call. A picture proves nothing, so it asks first. */
@Composable
internal fun ApprovalInPerson(ui: Ui, request: ContactRequest, name: String, isScanned: Boolean) {
    // Digits can be dictated from anywhere, so they stand in for a camera only where a call no longer helps.
    val isCallUseless = request.state == RequestState.Objected || request.noticeTrouble != null
    if (Apollo.service.options.scanner == null && !isCallUseless) return
    Heading(R.string.apollo_request_step_meet)
    if (!isScanned) return ReadTheirCard(ui, request, name)
    Paragraph(say(R.string.apollo_request_scanned, name))
    Releases(request)
    RiskyAction(R.string.apollo_request_in_person, say(R.string.apollo_request_in_person_confirm, name)) {
        ui.model.noteScanned(null)
        ui.model.act({ ui.replace(Route.CARD) }) { approve(request.card.id, Confirmation.IN_PERSON) }
    }
    Action(R.string.apollo_request_not_here, isPrimary = false) { ui.model.noteScanned(null) }
}

@Composable
private fun ReadTheirCard(ui: Ui, request: ContactRequest, name: String) {
    var isOtherCard by rememberSaveable { mutableStateOf(false) }
    val scan = rememberScanner(R.string.apollo_contacts_scan_prompt) { text ->
        val card = cardIn(text).also(ui.model::noteScanned)
        isOtherCard = card?.id != request.card.id
        val (contact, invitation) = request.contact to card?.invitation
        if (!isOtherCard && contact != null && invitation != null) ui.model.act { linkCard(contact, invitation) }
    } ?: return CopyTheirDigits(ui, request, name)
    Paragraph(say(R.string.apollo_request_meet, name))
    if (isOtherCard) Alarm(null, say(R.string.apollo_request_other_card))
    Action(R.string.apollo_request_scan, isPrimary = false, onClick = scan)
}

/** After an objection, or if no wait can start, only a meeting will do. So it must work without a camera too. */
@Composable
private fun CopyTheirDigits(ui: Ui, request: ContactRequest, name: String) {
    var digits by rememberSaveable { mutableStateOf("") }
    var isWrong by rememberSaveable { mutableStateOf(false) }
    Paragraph(say(R.string.apollo_request_meet_digits, name))
    Field(R.string.apollo_request_digits, digits, isError = isWrong, type = KeyboardType.Number) {
        digits = it
        isWrong = false
    }
    if (isWrong) Alarm(null, say(R.string.apollo_code_wrong_long))
    Action(R.string.apollo_request_digits_check, isPrimary = false, digits.isNotBlank()) {
        isWrong = digitsOf(digits) != digitsOf(request.safetyCode)
        if (!isWrong) ui.model.noteScanned(request.card)
    }
}

private fun digitsOf(text: String): List<Int> = text.mapNotNull(Char::digitToIntOrNull)
