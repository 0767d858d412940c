package apollo.recovery.ui.screens

import androidx.compose.runtime.Composable
import androidx.compose.runtime.getValue
import androidx.compose.runtime.mutableStateOf
import androidx.compose.runtime.remember
import androidx.compose.runtime.saveable.rememberSaveable
import androidx.compose.runtime.setValue
import androidx.compose.ui.platform.LocalContext
import androidx.compose.ui.text.input.KeyboardType
import androidx.lifecycle.compose.collectAsStateWithLifecycle
import apollo.recovery.CodeCheck
import apollo.recovery.CodeEntry
import apollo.recovery.ContactRequest
import apollo.recovery.RequestState
import apollo.recovery.ui.R
import apollo.recovery.ui.parts.Action
import apollo.recovery.ui.parts.Alarm
import apollo.recovery.ui.parts.Banner
import apollo.recovery.ui.parts.Choice
import apollo.recovery.ui.parts.Entry
import apollo.recovery.ui.parts.Field
import apollo.recovery.ui.parts.GonePage
import apollo.recovery.ui.parts.Page
import apollo.recovery.ui.parts.Paragraph
import apollo.recovery.ui.parts.RiskyAction
import apollo.recovery.ui.parts.Route
import apollo.recovery.ui.parts.Ui
import apollo.recovery.ui.parts.inWords
import apollo.recovery.ui.parts.nameOf
import apollo.recovery.ui.parts.noticeWording
import apollo.recovery.ui.parts.say
import apollo.recovery.ui.parts.section

/** The holder's side of a reconnection. No code is ever shown here: she has to hear it, and type it. */
@Composable
internal fun RequestScreen(ui: Ui, cardId: String) {
    val request = ui.snapshot.status.requests.find { it.card.id == cardId } ?: return GonePage(ui)
    val (name, state) = ui.snapshot.nameOf(request.contact) to request.state
    val isScanned = ui.model.scannedCard.collectAsStateWithLifecycle().value == cardId
    Page(say(R.string.apollo_request_title), ui::back) {
        if (request.releasesOtherName) {
            item { Alarm(say(R.string.apollo_request_other_name_title), say(R.string.apollo_request_other_name, name)) }
        }
        item { RequestStanding(request, name, isScanned) }
        request.noticeTrouble?.let { trouble ->
            item {
                val (title, detail) = trouble.noticeWording(name)
                Alarm(title, detail)
                AllowOthersAction(ui, trouble)
            }
        }
        // Most requests are from a friend in need, so the call comes first unless something speaks against it.
        val isPlain = state == RequestState.Unconfirmed && !request.releasesOtherName
        if (!isPlain) item("answers first") { SafeAnswers(ui, request, name, isPrimary = true) }
        if (state == RequestState.Unconfirmed && !isScanned) item("call") { ApprovalByCall(ui, request, name) }
        item("meeting") {
            if (state == RequestState.NeedsRoom) {
                Action(R.string.apollo_request_make_room, false) { ui.go(Route.CONTACT, request.contact ?: "") }
            } else {
                ApprovalInPerson(ui, request, name, isScanned)
            }
        }
        if (isPlain) {
            section(R.string.apollo_request_doubt)
            item("answers last") { SafeAnswers(ui, request, name, isPrimary = false) }
        }
    }
}

@Composable
internal fun Releases(request: ContactRequest): Unit =
    Paragraph(say(R.string.apollo_request_releases, request.releases.map { say(R.string.apollo_quoted, it) }.inWords()))

@Composable
private fun SafeAnswers(ui: Ui, request: ContactRequest, name: String, isPrimary: Boolean) {
    val cardId = request.card.id
    if (request.isApproved) {
        return RiskyAction(R.string.apollo_request_withdraw, say(R.string.apollo_request_drop_confirm, name)) {
            ui.model.act(ui::back) { dropDevice(checkNotNull(request.contact), cardId) }
        }
    }
    Action(R.string.apollo_request_refuse, isPrimary) { ui.model.act(ui::back) { refuse(cardId) } }
    Action(R.string.apollo_request_report, isPrimary) { ui.model.actUrgently(ui::back) { report(cardId) } }
}

@Composable
private fun RequestStanding(request: ContactRequest, name: String, isScanned: Boolean): Unit =
    when (val state = request.state) {
        RequestState.Objected -> {
            val text =
                if (request.isApproved) R.string.apollo_request_objected_late else R.string.apollo_request_objected
            Alarm(say(text, name), null)
        }

        RequestState.NeedsRoom -> Banner(R.drawable.apollo_clock, say(R.string.apollo_request_no_room), null)

        is RequestState.Waiting if request.noticeTrouble != null ->
            Banner(R.drawable.apollo_clock, say(R.string.apollo_request_waiting_untold), null)

        is RequestState.Waiting -> {
            val until = state.until?.let { say(R.string.apollo_request_waiting, it.inWords(withTime = true)) }
            val detail = say(R.string.apollo_request_waiting_detail)
            Banner(R.drawable.apollo_clock, until ?: say(R.string.apollo_request_waiting_unsent), detail)
        }

        else -> Banner(
            R.drawable.apollo_people,
            say(R.string.apollo_request_help, name),
            say(R.string.apollo_request_warning).takeUnless { isScanned }
        )
    }

@Composable
private fun ApprovalByCall(ui: Ui, request: ContactRequest, name: String) {
    val context = LocalContext.current
    var digits by rememberSaveable { mutableStateOf("") }
    var hasCalled by rememberSaveable { mutableStateOf(false) }
    var refusal: CodeCheck? by remember { mutableStateOf(null) }
    val steps = when (request.codeEntry) {
        is CodeEntry.ShortCode -> R.string.apollo_request_code_short
        CodeEntry.LongCode -> R.string.apollo_request_code_long
        CodeEntry.Locked -> R.string.apollo_request_code_locked
    }
    CallAction(name, ui.snapshot.contact(request.contact)?.number.orEmpty())
    Choice(say(R.string.apollo_request_called, name), null, hasCalled) { hasCalled = it }
    Field(R.string.apollo_request_code, digits, steps, isError = refusal != null, type = KeyboardType.Number) {
        digits = it
        refusal = null
    }
    refusal?.explanation()?.let { Alarm(null, it) }
    Releases(request)
    if (!request.waitLength.isZero) Paragraph(say(R.string.apollo_request_wait_length, request.waitLength.inWords()))
    Action(R.string.apollo_request_remote, isEnabled = hasCalled && digits.isNotBlank()) {
        // Emptied at once, so that a second tap cannot spend a second attempt.
        val typed = digits.also { digits = "" }
        ui.model.act { refusal = approveWithCode(request.card.id, typed) }
    }
    // Their phone has no code to read out until it has ours.
    Entry(
        say(R.string.apollo_request_no_code),
        say(R.string.apollo_request_no_code_detail),
        R.drawable.apollo_send
    ) {
        context.sendCard(ui.snapshot, isRecovering = false)
    }
}

@Composable
private fun CodeCheck.explanation(): String? = when (this) {
    CodeCheck.Right -> null
    is CodeCheck.Wrong -> say(R.string.apollo_code_wrong, attemptsLeft)
    CodeCheck.WrongLongCode -> say(R.string.apollo_code_wrong_long)
    CodeCheck.NeedsLongCode -> say(R.string.apollo_code_needs_long)
    CodeCheck.Malformed -> say(R.string.apollo_code_malformed)
}
