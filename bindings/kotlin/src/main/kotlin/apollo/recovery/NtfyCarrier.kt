package apollo.recovery

import java.io.File
import java.io.IOException
import java.time.Duration
import java.time.Instant
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.delay
import kotlinx.coroutines.ensureActive
import kotlinx.coroutines.withContext

/**
 * Carries messages through the user's ntfy server. If the device allows other servers, a sync also writes to
 * each contact on hers. For that it must be given this carrier itself, and no wrapper around it.
 *
 * It remembers how long each server has asked it to wait, so keep one for as long as the process lives.
 * A refusal by the user's server is a [CarrierException], whose message says what to change.
 */
public class NtfyCarrier internal constructor(
    server: String,
    private val cursorFile: File,
    token: String?,
    private val network: Network
) : BatchCarrier {
    /**
     * @param server such as `https://ntfy.example.org`
     * @param cursorFile remembers the last message handled; each device needs its own. Those of former
     * servers are kept beside it
     * @param token an access token, for a server that wants one. It goes to no other
     * @throws IllegalArgumentException if [server] is not an HTTP address
     */
    public constructor(server: String, cursorFile: File, token: String? = null) :
        this(server, cursorFile, token, SystemNetwork)

    internal val cursorPath: String get() = cursorFile.path

    internal val policy: NativeNtfy = try {
        NativeNtfy(server, token)
    } catch (refusal: ApolloException.InvalidInput) {
        throw IllegalArgumentException(refusal.message)
    }

    override val carrierName: String = policy.address()

    override suspend fun fetch(mailbox: String, handle: suspend (ByteArray) -> Unit): Unit =
        poll(mailbox, batchSize = 1) { handle(it.single()) }

    override suspend fun fetchBatches(
        mailbox: String,
        handle: suspend (List<ByteArray>) -> List<Receipt>
    ): Unit = poll(mailbox, RECEIVE_BATCH) { handle(it) }

    override suspend fun rewind(mailbox: String): Unit =
        withContext(Dispatchers.IO) { saveCursor(cursorPath, null) }

    override suspend fun send(mailbox: String, message: ByteArray): Unit =
        policy.publish(mailbox, message).use { carryOut(it, ::cursorPath) {} }

    override suspend fun retention(): Duration? = policy.retentionSeconds()?.let(Duration::ofSeconds)

    private suspend fun poll(mailbox: String, batchSize: Int, handle: suspend (List<ByteArray>) -> Unit) {
        val cursor = withContext(Dispatchers.IO) { nativeReadCursor(cursorPath) }
        policy.poll(mailbox, cursor, batchSize).use { carryOut(it, ::cursorPath, handle) }
    }

    internal suspend fun carryOut(
        exchange: NativeNtfyExchange,
        cursorPath: () -> String,
        handle: suspend (List<ByteArray>) -> Unit
    ): Unit = withContext(Dispatchers.IO) {
        NtfyRequests(network).use { requests ->
            var input: NativeNtfyInput = NativeNtfyInput.Proceed
            while (true) {
                val step = exchange.advance(input, Instant.now())
                input = NativeNtfyInput.Proceed
                // Once the cursor has passed a gap, only this failure can still tell of it.
                if (step !is NativeNtfyStep.Fail) ensureActive()
                when (step) {
                    is NativeNtfyStep.Done -> break
                    is NativeNtfyStep.Fail -> throw exception(step, requests.breakage)
                    is NativeNtfyStep.Wait -> delay(step.milliseconds)
                    is NativeNtfyStep.LookUp -> input = requests.lookUp(step.name)
                    is NativeNtfyStep.Request -> input = requests.open(step)
                    is NativeNtfyStep.Read -> input = requests.read()
                    is NativeNtfyStep.Deliver -> deliver(step, cursorPath, handle)
                }
            }
        }
    }

    private suspend fun deliver(
        step: NativeNtfyStep.Deliver,
        cursorPath: () -> String,
        handle: suspend (List<ByteArray>) -> Unit
    ) {
        if (step.messages.isNotEmpty()) handle(step.messages)
        step.cursor?.let { saveCursor(cursorPath(), it) }
    }

    private fun saveCursor(path: String, cursor: String?): Unit = try {
        nativeSaveCursor(path, cursor)
    } catch (failure: ApolloException.SystemFailure) {
        throw IOException(failure.message, failure)
    }

    private fun exception(step: NativeNtfyStep.Fail, breakage: IOException?): IOException =
        when (step.fault) {
            CarrierFault.RECIPIENT_REFUSED -> MailboxRefusedException(step.text)
            CarrierFault.UNREACHABLE -> breakage ?: CarrierException(step.fault, step.text)
            else -> CarrierException(step.fault, step.text)
        }

    public companion object {
        /** Whether [text] is an HTTP or HTTPS address without a login or a query. */
        public fun isServerAddress(text: String): Boolean = try {
            NativeNtfy(text, null).close()
            true
        } catch (_: ApolloException.InvalidInput) {
            false
        }
    }
}
