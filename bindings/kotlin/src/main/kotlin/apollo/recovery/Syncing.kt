package apollo.recovery

import java.io.IOException
import java.time.Duration
import kotlinx.coroutines.NonCancellable
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.flow.first
import kotlinx.coroutines.isActive
import kotlinx.coroutines.withContext
import kotlinx.coroutines.withTimeoutOrNull

internal suspend fun ApolloDevice.syncUntilClosed(
    carrier: Carrier,
    interval: Duration,
    onFailure: (Exception) -> Unit
) {
    while (!isClosed) {
        val synced = hub.edits.value
        try {
            if (exchange(carrier).isUnfinished) continue
        } catch (outage: IOException) {
            onFailure(outage)
        } catch (failure: ApolloException.SystemFailure) {
            onFailure(failure)
        } catch (_: ApolloException.Closed) {
            break
        }
        withTimeoutOrNull(interval.toMillis()) { hub.edits.first { it != synced || isClosed } }
    }
}

/** Runs [syncing]. People leave the app just after they object, so a cancellation does not strand that. */
internal suspend fun <T> ApolloDevice.finishingWarnings(carrier: Carrier, syncing: suspend () -> T): T = try {
    syncing()
} finally {
    if (!currentCoroutineContext().isActive) withContext(NonCancellable) { sendWarnings(carrier) }
}

private suspend fun ApolloDevice.sendWarnings(carrier: Carrier) {
    try {
        val graceMillis = read { warningGrace() } ?: return
        withTimeoutOrNull(graceMillis) { exchange(carrier) }
    } catch (_: IOException) {
        // The caller has gone. The warning stays in the outbox for the next sync.
    } catch (_: ApolloException) {
        // Likewise.
    }
}
