package apollo.recovery

import java.io.Closeable
import java.io.IOException
import java.net.Proxy
import java.net.SocketTimeoutException
import java.net.URI
import java.security.cert.CertificateException
import javax.net.ssl.SSLHandshakeException
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.SupervisorJob
import kotlinx.coroutines.async
import kotlinx.coroutines.launch
import kotlinx.coroutines.withTimeoutOrNull

private const val CHUNK_SIZE: Int = 32 shl 10
private const val MOST_THREADS: Int = 256

/**
 * Nothing interrupts a lookup or a socket, so they block here, where a cancelled caller can leave them
 * behind. These threads do not count against those of `Dispatchers.IO`.
 */
private val BLOCKING: CoroutineScope =
    CoroutineScope(SupervisorJob() + Dispatchers.IO.limitedParallelism(MOST_THREADS))

/** Makes the lookups and the requests of one exchange, one at a time, and reports what came of each. */
internal class NtfyRequests(private val network: Network) : Closeable {
    private val buffer: ByteArray = ByteArray(CHUNK_SIZE)

    /** A request takes the way that was checked, even if the system's proxy changes meanwhile. */
    private val proxies: MutableMap<String, Proxy> = mutableMapOf()
    private var connection: Connection? = null
    private var host: String = ""

    /** For each part of a stranger's reply, which could outlast a socket's timeout byte by byte. */
    private var patienceMillis: Long? = null

    /** Why the last request broke, if it did. */
    var breakage: IOException? = null
        private set

    suspend fun lookUp(name: String): NativeNtfyInput = try {
        blocking(limitMillis = null) {
            val isDirect = proxyFor(name).type() == Proxy.Type.DIRECT
            if (isDirect) NativeNtfyInput.Found(network.lookUp(name)) else NativeNtfyInput.Proxied
        }
    } catch (_: IOException) {
        NativeNtfyInput.Found(emptyList())
    }

    suspend fun open(request: NativeNtfyStep.Request): NativeNtfyInput = reporting {
        close()
        breakage = null
        // The core checks the address of every contact's server, and of no other.
        val isContacts = request.checkedAddresses.isNotEmpty() || proxies.isNotEmpty()
        patienceMillis = request.timeoutMilliseconds.takeIf { isContacts }
        host = URI(request.url).toURL().host
        val opened = when {
            isContacts -> network.toContact(blocking(patienceMillis) { proxyFor(host) })
            else -> network.toOwnServer()
        }
        connection = opened
        // Connecting is one part, and the head another.
        blocking(patienceMillis?.times(2)) { opened.open(request) }
    }

    suspend fun read(): NativeNtfyInput = reporting {
        val opened = checkNotNull(connection)
        val count = blocking(patienceMillis) { opened.read(buffer) }
        if (count < 0) NativeNtfyInput.End else NativeNtfyInput.Chunk(buffer.copyOf(count))
    }

    override fun close() {
        val opened = connection ?: return
        connection = null
        // It may have to wait for a read that is stuck, and nobody is left to hear of a failure.
        BLOCKING.launch { runCatching(opened::close) }
    }

    private fun proxyFor(name: String): Proxy = proxies.getOrPut(name) { network.proxyFor(name) }

    private suspend fun <T : Any> blocking(limitMillis: Long?, work: () -> T): T {
        val call = BLOCKING.async { work() }
        return try {
            if (limitMillis == null) call.await() else withTimeoutOrNull(limitMillis) { call.await() }
        } catch (refusal: IllegalArgumentException) {
            // The system may refuse a name that the core takes. That must not end the whole sync.
            throw IOException(refusal)
        } finally {
            call.cancel()
        } ?: throw SocketTimeoutException("the server is too slow")
    }

    private suspend fun reporting(work: suspend () -> NativeNtfyInput): NativeNtfyInput = try {
        work()
    } catch (failure: IOException) {
        val isUntrusted = failure is SSLHandshakeException &&
            generateSequence(failure.cause, Throwable::cause).any { it is CertificateException }
        breakage = if (isUntrusted) UntrustedCertificateException(host, failure) else failure
        NativeNtfyInput.Broken(breakage.toString())
    }
}
