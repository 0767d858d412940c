package apollo.recovery.ui.screens

import androidx.activity.compose.BackHandler
import androidx.compose.foundation.lazy.LazyListScope
import androidx.compose.runtime.Composable
import androidx.compose.runtime.getValue
import androidx.compose.runtime.mutableStateOf
import androidx.compose.runtime.saveable.rememberSaveable
import androidx.compose.runtime.setValue
import androidx.lifecycle.viewmodel.compose.viewModel
import apollo.recovery.Card
import apollo.recovery.ui.Apollo
import apollo.recovery.ui.R
import apollo.recovery.ui.parts.Action
import apollo.recovery.ui.parts.Banner
import apollo.recovery.ui.parts.BlockScreenshots
import apollo.recovery.ui.parts.DeviceViewModel
import apollo.recovery.ui.parts.Field
import apollo.recovery.ui.parts.Page
import apollo.recovery.ui.parts.Paragraph
import apollo.recovery.ui.parts.SecretViewModel
import apollo.recovery.ui.parts.rememberNotificationRequest
import apollo.recovery.ui.parts.say
import apollo.recovery.ui.parts.section
import apollo.recovery.ui.parts.wording
import apollo.recovery.ui.system.Server
import apollo.recovery.ui.system.isServer
import apollo.recovery.ui.system.isToken

/** Turns key recovery on. With a friend's [card] at hand, the same step also connects with her. */
@Composable
internal fun SetupScreen(model: DeviceViewModel, card: Card?, onExit: (() -> Unit)?) {
    val token: SecretViewModel = viewModel(key = "apollo.token")
    var name by rememberSaveable { mutableStateOf("") }
    var server by rememberSaveable { mutableStateOf("") }
    var isMoving by rememberSaveable { mutableStateOf(false) }
    val askToNotify = rememberNotificationRequest()
    // The server can wait, so that someone without one can still practise.
    val isReady = name.isNotBlank() && (server.isEmpty() || (isServer(server) && isToken(token.text)))
    val turnOn = { mayHaveLostPhone: Boolean ->
        askToNotify()
        model.setUp(name, Server(server, token.text), card, mayHaveLostPhone) { token.text = "" }
    }
    val fields: LazyListScope.() -> Unit = {
        item("name") { Field(R.string.apollo_setup_name, name, R.string.apollo_setup_name_help) { name = it } }
        if (Apollo.service.isServerHers) item("server") { ServerField(server) { server = it } }
        if (server.isNotEmpty()) item("token") { TokenField(token) }
    }
    BackHandler(isMoving || card != null) { if (isMoving) isMoving = false else model.linkShown() }
    if (isMoving) return MoveInScreen(server, onClose = { isMoving = false })
    if (server.isNotEmpty()) BlockScreenshots()
    if (card != null) {
        return Page(say(R.string.apollo_title), model::linkShown) {
            item {
                val (title, detail) = wording(R.string.apollo_help, R.string.apollo_help_detail, card.name)
                Banner(R.drawable.apollo_people, title, detail)
            }
            damagedServer(card)
            fields()
            item { Action(say(R.string.apollo_help_start, card.name), isEnabled = isReady) { turnOn(false) } }
            item { Paragraph(say(R.string.apollo_help_caution)) }
            section(R.string.apollo_help_own)
            item { Action(R.string.apollo_help_lost, isPrimary = false, isReady) { turnOn(true) } }
            item { Action(R.string.apollo_move_in, isPrimary = false) { isMoving = true } }
        }
    }
    Page(say(R.string.apollo_title), onExit) {
        item("move") { MoveNoticeBanner(model) }
        item { Paragraph(say(R.string.apollo_setup_intro)) }
        section(R.string.apollo_setup_fresh)
        item { Paragraph(say(R.string.apollo_setup_returning)) }
        fields()
        item { Action(R.string.apollo_setup_start, isEnabled = isReady) { turnOn(true) } }
        section(R.string.apollo_setup_have_phone)
        item { Paragraph(say(R.string.apollo_setup_have_phone_detail)) }
        item { Action(R.string.apollo_move_in, isPrimary = false) { isMoving = true } }
    }
}
