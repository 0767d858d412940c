package apollo.recovery

import java.io.IOException
import java.time.Instant
import kotlinx.coroutines.NonCancellable
import kotlinx.coroutines.sync.withLock
import kotlinx.coroutines.withContext

/** What a sync did, and when the next one is due even if no message arrives. */
public class SyncResult internal constructor(
    public val received: Int,
    public val sent: Int,
    public val nextWake: Instant?,
    /** Slow servers have used up its time. Announce the news, and then sync again at once. */
    public val isUnfinished: Boolean
) {
    override fun toString(): String =
        "SyncResult(received=$received, sent=$sent, nextWake=$nextWake, isUnfinished=$isUnfinished)"
}

internal suspend fun ApolloDevice.exchange(carrier: Carrier): SyncResult = hub.syncing.withLock {
    if (carrier is NtfyCarrier) {
        read { NativeSync.through(this, carrier.policy) }.use { NtfySync(this, carrier, it).run() }
    } else {
        read { NativeSync(this, carrier.carrierName) }.use { Exchange(this, carrier, it).run() }
    }
}

/** Throws the failure that the core names, and stops the [machine] however the requests end. */
internal suspend fun ApolloDevice.conclude(
    machine: NativeSync,
    failures: Map<Long, IOException>,
    makeRequests: suspend () -> NativeSyncStep.Done
): SyncResult = try {
    val done = makeRequests()
    done.failedRequest?.let { throw failures.getValue(it) }
    SyncResult(done.received, done.sent, done.nextWake, done.isUnfinished)
} finally {
    try {
        withContext(NonCancellable) { read { machine.cancel(it) } }
    } catch (_: ApolloException) {
        // It must not hide why the sync has ended. At worst, some messages leave twice.
    }
    hub.changed()
}

/** Makes the requests of one sync, one at a time. The core decides which, and what their failures mean. */
private class Exchange(
    private val device: ApolloDevice,
    private val carrier: Carrier,
    private val machine: NativeSync
) {
    private val failures: MutableMap<Long, IOException> = mutableMapOf()

    /** A run of sends is long, and would ask the carrier and wake the flows for nothing at each. */
    private var isSending: Boolean = false

    suspend fun run(): SyncResult = device.conclude(machine, failures) { makeRequests() }

    private suspend fun makeRequests(): NativeSyncStep.Done {
        while (true) {
            val step = device.read { machine.nextStep(it) }
            if (step !is NativeSyncStep.Send) isSending = false
            if (!isSending) device.hub.changed()
            when (step) {
                is NativeSyncStep.Rewind -> make(step.request) { carrier.rewind(step.mailbox) }
                is NativeSyncStep.Fetch -> make(step.request) { fetch(step) }
                is NativeSyncStep.Send -> isSending = make(step.request) { send(step.outgoing) }
                is NativeSyncStep.Done -> return step
                is NativeSyncStep.Pending -> error("the sync waits, though no request is open")
                is NativeSyncStep.Elsewhere -> error("this carrier knows no other server")
            }
        }
    }

    /** Returns whether the request succeeded. */
    private suspend fun make(request: Long, attempt: suspend () -> Unit): Boolean {
        try {
            attempt()
        } catch (failure: IOException) {
            failures[request] = failure
        }
        val fault = failures[request]?.carrierFault
        // What has left, or was missed, stays so even if the caller has gone.
        withContext(NonCancellable) {
            val retention = if (isSending) null else retentionSeconds()
            device.read { machine.complete(request, fault, retention, it) }
        }
        return fault == null
    }

    private suspend fun fetch(step: NativeSyncStep.Fetch): Unit = if (carrier is BatchCarrier) {
        carrier.fetchBatches(step.mailbox) { deliver(step.request, it) }
    } else {
        carrier.fetch(step.mailbox) { deliver(step.request, listOf(it)) }
    }

    private suspend fun deliver(request: Long, messages: List<ByteArray>): List<Receipt> =
        device.read { now -> machine.deliver(request, messages, now).also { device.hub.changed() } }

    private suspend fun send(message: OutgoingMessage): Unit = if (carrier is AddressingCarrier) {
        carrier.send(message)
    } else {
        carrier.send(message.mailbox, message.bytes)
    }

    private suspend fun retentionSeconds(): Long? = try {
        carrier.retention()?.seconds
    } catch (_: IOException) {
        // The request itself must still be completed.
        null
    }
}
