package apollo.recovery.ui.screens

import androidx.compose.foundation.lazy.items
import androidx.compose.runtime.Composable
import androidx.compose.ui.platform.LocalContext
import apollo.recovery.Advice
import apollo.recovery.CarrierFault
import apollo.recovery.Delivery
import apollo.recovery.ui.Apollo
import apollo.recovery.ui.R
import apollo.recovery.ui.parts.Action
import apollo.recovery.ui.parts.Alarm
import apollo.recovery.ui.parts.Entry
import apollo.recovery.ui.parts.Page
import apollo.recovery.ui.parts.Route
import apollo.recovery.ui.parts.Snapshot
import apollo.recovery.ui.parts.Ui
import apollo.recovery.ui.parts.inWords
import apollo.recovery.ui.parts.menu
import apollo.recovery.ui.parts.say
import apollo.recovery.ui.parts.section
import apollo.recovery.ui.parts.serverAdvice
import apollo.recovery.ui.parts.words
import apollo.recovery.ui.system.LOCAL_NETWORK_PERMISSION
import apollo.recovery.ui.system.Obstacle
import apollo.recovery.ui.system.OptIns
import apollo.recovery.ui.system.lacksLocalNetwork

/** Without a server nothing is backed up, and no objection or move is announced. */
@Composable
internal fun ConnectionEntry(ui: Ui) {
    val (hasServer, delivery) = ui.snapshot.settings.hasCarrier to ui.snapshot.status.delivery
    val (title, detail) =
        if (hasServer) {
            (delivery.fault ?: return).words
        } else {
            R.string.apollo_no_server to
                R.string.apollo_no_server_detail
        }
    val lines = listOfNotNull(say(detail), delivery.lastSyncInWords().takeIf { hasServer })
    Entry(say(title), lines.joinToString("\n"), R.drawable.apollo_warning) {
        ui.go(if (hasServer) Route.DELIVERY else Route.SERVER)
    }
}

@Composable
internal fun DeliveryScreen(ui: Ui) {
    val (snapshot, context) = ui.snapshot to LocalContext.current
    val (delivery, obstacles) = snapshot.status.delivery to snapshot.settings.obstacles
    // A server on the user's own network may have a public name.
    val mayBeLocal = delivery.fault == CarrierFault.UNREACHABLE && context.lacksLocalNetwork() &&
        OptIns(context).declares(LOCAL_NETWORK_PERMISSION)
    Page(say(R.string.apollo_delivery), ui::back) {
        item { DeliveryTrouble(snapshot) }
        item { Entry(delivery.lastSyncInWords(), icon = R.drawable.apollo_clock) }
        if (Apollo.service.isServerHers) {
            menu(ui, Route.SERVER, R.drawable.apollo_server, R.string.apollo_server) {
                val kept = delivery.retention?.let { say(R.string.apollo_delivery_retention, it.inWords()) }
                listOfNotNull(snapshot.server.ifEmpty { say(R.string.apollo_server_none) }, kept).joinToString("\n")
            }
        }
        item { Action(R.string.apollo_delivery_now, false, snapshot.settings.hasCarrier, ui.model::syncNow) }
        section(R.string.apollo_delivery_phone)
        if (mayBeLocal && Obstacle.LOCAL_NETWORK !in obstacles) {
            item("network") { ObstacleEntry(ui.model, Obstacle.LOCAL_NETWORK, R.string.apollo_obstacle_network_maybe) }
        } else if (obstacles.isEmpty()) {
            item { Entry(say(R.string.apollo_obstacles_none), icon = R.drawable.apollo_check) }
        }
        items(obstacles, key = { it.name }) { ObstacleEntry(ui.model, it) }
    }
}

@Composable
internal fun DeliveryTrouble(snapshot: Snapshot) {
    val status = snapshot.status
    status.delivery.fault?.words?.let { (title, detail) ->
        val since = status.delivery.failingSince?.let {
            say(R.string.apollo_delivery_failing, it.inWords(withTime = true))
        }
        Alarm(say(title), listOfNotNull(say(detail), since).joinToString("\n"))
    }
    for (advice in status.advice.filterIsInstance<Advice.ShortRetention>()) {
        val title = say(R.string.apollo_advice_retention, advice.retention.inWords())
        Alarm(title, say(serverAdvice(R.string.apollo_advice_retention_detail)))
    }
}

@Composable
internal fun Delivery.lastSyncInWords(): String =
    lastGoodSync?.let { say(R.string.apollo_delivery_last, it.inWords(withTime = true)) }
        ?: say(R.string.apollo_delivery_never)
