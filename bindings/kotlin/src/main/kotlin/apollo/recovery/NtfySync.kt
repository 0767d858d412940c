package apollo.recovery

import java.io.IOException
import java.time.Instant
import java.util.concurrent.ConcurrentHashMap
import java.util.concurrent.atomic.AtomicBoolean
import kotlinx.coroutines.NonCancellable
import kotlinx.coroutines.channels.Channel
import kotlinx.coroutines.coroutineScope
import kotlinx.coroutines.launch
import kotlinx.coroutines.withContext
import kotlinx.coroutines.withTimeoutOrNull

/** The core notes what has left within so many pauses. After them, a server that hangs changes nothing. */
private const val PAUSES_WITH_NEWS: Int = 3

/** Makes the requests of one sync through ntfy, side by side. The core decides which, and how many. */
internal class NtfySync(
    private val device: ApolloDevice,
    private val carrier: NtfyCarrier,
    private val machine: NativeSync
) {
    /** Those of the device's own server. The status tells of the others. */
    private val failures: MutableMap<Long, IOException> = ConcurrentHashMap()
    private val completions: Channel<Unit> = Channel(Channel.CONFLATED)

    /** A run of sends is long, and would wake the flows for nothing at each. */
    private val hasNews: AtomicBoolean = AtomicBoolean(true)
    private var idlePauses: Int = 0

    /** The error that has stopped the machine, which tells every other request only that it has stopped. */
    private var stop: ApolloException? = null

    suspend fun run(): SyncResult = device.conclude(machine, failures) { makeRequests() }

    private suspend fun makeRequests(): NativeSyncStep.Done = coroutineScope {
        var step = nextStep()
        while (step !is NativeSyncStep.Done) {
            when (val it = step) {
                is NativeSyncStep.Rewind -> launch { atHome(it.request) { carrier.rewind(it.mailbox) } }
                is NativeSyncStep.Fetch -> launch { fetch(it) }
                is NativeSyncStep.Send -> launch { send(it) }
                is NativeSyncStep.Elsewhere -> launch { elsewhere(it) }
                is NativeSyncStep.Pending -> pause(it.milliseconds)
                is NativeSyncStep.Done -> Unit
            }
            step = nextStep()
        }
        step
    }

    private suspend fun nextStep(): NativeSyncStep {
        val isNews = hasNews.getAndSet(false)
        return ask { nextStep(it) }.also { if (isNews) device.hub.changed() }
    }

    private suspend fun pause(milliseconds: Long) {
        val isIdle = withTimeoutOrNull(milliseconds) { completions.receive() } == null
        idlePauses = if (isIdle) idlePauses + 1 else 0
        if (idlePauses in 1..PAUSES_WITH_NEWS) hasNews.set(true)
    }

    private suspend fun fetch(step: NativeSyncStep.Fetch): Unit = atHome(step.request) {
        carrier.fetchBatches(step.mailbox) { deliver(step.request, it) }
    }

    private suspend fun send(step: NativeSyncStep.Send): Unit = atHome(step.request, isSend = true) {
        carrier.send(step.outgoing.mailbox, step.outgoing.bytes)
    }

    private suspend fun atHome(request: Long, isSend: Boolean = false, attempt: suspend () -> Unit) {
        val failure = failureOf(attempt)?.also { failures[request] = it }
        complete(request, isSend, failure, carrier.retention()?.seconds)
    }

    private suspend fun elsewhere(step: NativeSyncStep.Elsewhere) {
        val errand = ask { errand(step.request, carrier.cursorPath, RECEIVE_BATCH) }
        errand.exchange.use { exchange ->
            val failure = failureOf {
                carrier.carryOut(exchange, { errand.cursorPath }) { deliver(step.request, it) }
            }
            complete(step.request, step.isSend, failure, exchange.retentionElsewhere())
        }
    }

    private suspend fun failureOf(attempt: suspend () -> Unit): IOException? = try {
        attempt()
        null
    } catch (failure: IOException) {
        failure
    }

    private suspend fun deliver(request: Long, messages: List<ByteArray>): List<Receipt> =
        ask { now -> deliver(request, messages, now).also { device.hub.changed() } }

    private suspend fun complete(request: Long, isSend: Boolean, failure: IOException?, retention: Long?) {
        // What has left, or was missed, stays so even if the caller has gone.
        withContext(NonCancellable) { ask { complete(request, failure?.carrierFault, retention, it) } }
        if (!isSend || failure != null) hasNews.set(true)
        completions.trySend(Unit)
    }

    private suspend fun <T> ask(call: NativeSync.(now: Instant) -> T): T = device.read { now ->
        synchronized(machine) {
            stop?.let { throw it }
            try {
                machine.call(now)
            } catch (failure: ApolloException) {
                stop = failure
                throw failure
            }
        }
    }
}
