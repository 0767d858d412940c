package apollo.recovery.ui.screens

import androidx.compose.foundation.lazy.items
import androidx.compose.runtime.Composable
import apollo.recovery.AttentionAction
import apollo.recovery.AttentionItem
import apollo.recovery.AttentionKind
import apollo.recovery.Headline
import apollo.recovery.Urgency
import apollo.recovery.ui.R
import apollo.recovery.ui.parts.Action
import apollo.recovery.ui.parts.Banner
import apollo.recovery.ui.parts.GonePage
import apollo.recovery.ui.parts.Page
import apollo.recovery.ui.parts.Paragraph
import apollo.recovery.ui.parts.RiskyAction
import apollo.recovery.ui.parts.Ui
import apollo.recovery.ui.parts.contacts
import apollo.recovery.ui.parts.destinationOf
import apollo.recovery.ui.parts.label
import apollo.recovery.ui.parts.say
import apollo.recovery.ui.parts.wording

/** For an item that has no screen of its own. */
@Composable
internal fun ItemScreen(ui: Ui, id: String) {
    val shown = ui.snapshot.overview.attention.find { it.id == id } ?: return GonePage(ui)
    val (title, detail) = shown.wording(ui)
    Page(say(R.string.apollo_title), ui::back) {
        item { Banner(R.drawable.apollo_warning, title, detail, isAlarming = shown.urgency >= Urgency.HIGH) }
        items(shown.contacts.mapNotNull(ui.snapshot::contact)) { CallAction(it.name, it.number) }
        items(shown.actions, key = { it.name }) { ItemAction(ui, shown, it) }
    }
}

@Composable
private fun ItemAction(ui: Ui, item: AttentionItem, action: AttentionAction) {
    val perform = { ui.model.perform(item, action, ui::back) }
    val kind = item.kind
    when {
        action == AttentionAction.GIVE_UP_SERVER && kind is AttentionKind.FormerServerUnread ->
            GiveUpAction(kind.server, perform)

        action == AttentionAction.REFUSE && kind is AttentionKind.Strangers ->
            RiskyAction(R.string.apollo_action_refuse_all, say(R.string.apollo_refuse_all_confirm), perform)

        action == AttentionAction.RECONNECT && ui.snapshot.overview.headline == Headline.Retired ->
            Paragraph(say(R.string.apollo_reconnect_as_new))

        action in item.directActions -> Action(action.label, isPrimary = false, onClick = perform)

        action == AttentionAction.SYNC -> Action(action.label, onClick = ui.model::syncNow)

        else -> Action(action.label, isPrimary = false) { ui.go(item.destinationOf(action)) }
    }
}
