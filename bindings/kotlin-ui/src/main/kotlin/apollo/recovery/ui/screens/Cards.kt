package apollo.recovery.ui.screens

import android.content.Context
import androidx.compose.foundation.layout.Arrangement
import androidx.compose.foundation.layout.Column
import androidx.compose.foundation.layout.IntrinsicSize
import androidx.compose.foundation.layout.PaddingValues
import androidx.compose.foundation.layout.Row
import androidx.compose.foundation.layout.RowScope
import androidx.compose.foundation.layout.fillMaxHeight
import androidx.compose.foundation.layout.fillMaxWidth
import androidx.compose.foundation.layout.height
import androidx.compose.foundation.layout.padding
import androidx.compose.material3.Icon
import androidx.compose.material3.MaterialTheme
import androidx.compose.material3.OutlinedButton
import androidx.compose.material3.Text
import androidx.compose.runtime.Composable
import androidx.compose.ui.Alignment
import androidx.compose.ui.Modifier
import androidx.compose.ui.platform.LocalContext
import androidx.compose.ui.res.painterResource
import androidx.compose.ui.text.style.TextAlign
import androidx.compose.ui.unit.dp
import apollo.recovery.ui.R
import apollo.recovery.ui.parts.Action
import apollo.recovery.ui.parts.Inset
import apollo.recovery.ui.parts.Page
import apollo.recovery.ui.parts.Paragraph
import apollo.recovery.ui.parts.QrCode
import apollo.recovery.ui.parts.Route
import apollo.recovery.ui.parts.Snapshot
import apollo.recovery.ui.parts.Ui
import apollo.recovery.ui.parts.clipboardText
import apollo.recovery.ui.parts.isTextLarge
import apollo.recovery.ui.parts.rememberScanner
import apollo.recovery.ui.parts.say
import apollo.recovery.ui.parts.sendText
import apollo.recovery.ui.system.plain
import apollo.recovery.ui.system.sentence

@Composable
internal fun CardScreen(ui: Ui) {
    val (card, context) = ui.snapshot.card to LocalContext.current
    Page(say(R.string.apollo_card), ui::back) {
        item { QrCode(ui.snapshot.invitation, R.string.apollo_card_image) }
        item {
            Text(
                card.name.plain(),
                Modifier.fillMaxWidth().padding(16.dp),
                textAlign = TextAlign.Center,
                style = MaterialTheme.typography.headlineSmall
            )
        }
        item { Paragraph(say(R.string.apollo_card_intro)) }
        item { Action(R.string.apollo_card_share) { context.sendCard(ui.snapshot) } }
    }
}

/** Messengers do not make a link of an `apollo://` address, so the message says what to do with it. */
internal fun Context.sendCard(snapshot: Snapshot, isRecovering: Boolean = snapshot.isNewPhone) {
    val opening = sentence(if (isRecovering) R.string.apollo_card_invitation_lost else R.string.apollo_card_invitation)
    sendText(listOf(opening, sentence(R.string.apollo_card_message), snapshot.invitation).joinToString("\n\n"))
}

/** The ways in which cards change hands. Without a camera, sending takes the place of scanning. */
@Composable
internal fun CardButtons(ui: Ui, isRecovering: Boolean = ui.snapshot.isNewPhone, hasSendButton: Boolean = false) {
    val context = LocalContext.current
    val scan = rememberScanner(R.string.apollo_contacts_scan_prompt) { ui.model.openLink(it, isScanned = true) }
    val send = { context.sendCard(ui.snapshot, isRecovering) }
    val buttons = listOfNotNull(
        CardButton(R.drawable.apollo_code, R.string.apollo_card_show) { ui.go(Route.CARD) },
        scan?.let { CardButton(R.drawable.apollo_scan, R.string.apollo_contacts_scan, it) }
            ?: CardButton(R.drawable.apollo_send, R.string.apollo_card_share, send).takeUnless { hasSendButton },
        CardButton(R.drawable.apollo_paste, R.string.apollo_card_paste) { ui.model.openLink(context.clipboardText()) }
    )
    if (isTextLarge()) {
        return Column { buttons.forEach { Action(it.label, isPrimary = false, onClick = it.onClick) } }
    }
    Row(Inset.height(IntrinsicSize.Min), Arrangement.spacedBy(8.dp)) { buttons.forEach { Tile(it) } }
}

private class CardButton(val icon: Int, val label: Int, val onClick: () -> Unit)

@Composable
private fun RowScope.Tile(button: CardButton): Unit = OutlinedButton(
    button.onClick,
    Modifier.weight(1f).fillMaxHeight(),
    shape = MaterialTheme.shapes.large,
    contentPadding = PaddingValues(horizontal = 4.dp, vertical = 10.dp)
) {
    Column(Modifier, Arrangement.spacedBy(4.dp), Alignment.CenterHorizontally) {
        Icon(painterResource(button.icon), null)
        Text(say(button.label), textAlign = TextAlign.Center)
    }
}
