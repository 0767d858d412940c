package apollo.recovery.ui.screens

import androidx.compose.runtime.Composable
import androidx.compose.runtime.getValue
import androidx.compose.runtime.mutableStateOf
import androidx.compose.runtime.saveable.rememberSaveable
import androidx.compose.runtime.setValue
import androidx.compose.ui.text.input.KeyboardType
import androidx.lifecycle.viewmodel.compose.viewModel
import apollo.recovery.ui.Apollo
import apollo.recovery.ui.R
import apollo.recovery.ui.parts.Action
import apollo.recovery.ui.parts.BlockScreenshots
import apollo.recovery.ui.parts.Field
import apollo.recovery.ui.parts.Page
import apollo.recovery.ui.parts.SecretViewModel
import apollo.recovery.ui.parts.Ui
import apollo.recovery.ui.parts.say
import apollo.recovery.ui.system.Server
import apollo.recovery.ui.system.isServer
import apollo.recovery.ui.system.isToken

@Composable
internal fun ServerField(server: String, onChange: (String) -> Unit) {
    val isWrong = server.isNotEmpty() && !isServer(server)
    val help = if (isWrong) R.string.apollo_server_invalid else R.string.apollo_server_help
    Field(R.string.apollo_server, server, help, isWrong, KeyboardType.Uri, onChange)
}

@Composable
internal fun TokenField(token: SecretViewModel, help: Int = R.string.apollo_token_help) {
    val isWrong = !isToken(token.text)
    val text = if (isWrong) R.string.apollo_token_invalid else help
    Field(R.string.apollo_token, token.text, text, isWrong, KeyboardType.Password) { token.text = it }
}

/** A saved token is never shown again, and is never sent to another address than its own. */
@Composable
internal fun ServerScreen(ui: Ui, token: SecretViewModel = viewModel()) {
    if (!Apollo.service.isServerHers) return DeliveryScreen(ui)
    val settings = ui.snapshot.settings
    var address by rememberSaveable { mutableStateOf(settings.server) }
    val keepsToken = settings.hasToken && address.trim() == settings.server
    val save = { secret: String -> ui.model.setServer(Server(address, secret), ui::back) }
    BlockScreenshots()
    Page(say(R.string.apollo_server), ui::back) {
        item { DeliveryTrouble(ui.snapshot) }
        item("server") { ServerField(address) { address = it } }
        item("token") { TokenField(token, if (keepsToken) R.string.apollo_token_saved else R.string.apollo_token_help) }
        item {
            Action(R.string.apollo_save, isEnabled = isServer(address) && isToken(token.text)) {
                if (keepsToken && token.text.isBlank()) ui.back() else save(token.text)
            }
        }
        if (keepsToken) item { Action(R.string.apollo_token_remove, isPrimary = false) { save("") } }
    }
}
