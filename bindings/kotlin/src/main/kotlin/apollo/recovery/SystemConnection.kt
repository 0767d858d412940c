package apollo.recovery

import java.io.InputStream
import java.net.HttpRetryException
import java.net.HttpURLConnection
import java.net.Proxy
import java.net.URI
import javax.net.ssl.HttpsURLConnection

/**
 * A request through the system's HTTP client.
 *
 * @param wayToContact the proxy, or none, under which a contact's address was checked. It is null for a
 * server of the user's own
 */
internal class SystemConnection(private val wayToContact: Proxy?) : Connection {
    @Volatile private var connection: HttpURLConnection? = null
    private var body: InputStream? = null

    override fun open(request: NativeNtfyStep.Request): NativeNtfyInput.Head {
        val url = URI(request.url).toURL()
        val opened = (wayToContact?.let(url::openConnection) ?: url.openConnection()) as HttpURLConnection
        if (opened is HttpsURLConnection && wayToContact?.type() == Proxy.Type.DIRECT) {
            opened.sslSocketFactory = CheckedSockets(opened.sslSocketFactory, request.checkedAddresses)
        }
        connection = opened
        opened.connectTimeout = request.timeoutMilliseconds.toInt()
        opened.readTimeout = request.timeoutMilliseconds.toInt()
        opened.instanceFollowRedirects = false
        opened.useCaches = false
        for ((name, value) in request.headers.chunked(2)) opened.setRequestProperty(name, value)
        request.body?.toByteArray()?.let { bytes ->
            opened.doOutput = true
            // The system cannot repeat a streamed request, and so never answers a challenge with a password.
            if (wayToContact != null) opened.setFixedLengthStreamingMode(bytes.size)
            opened.outputStream.use { it.write(bytes) }
        }
        val status = try {
            opened.responseCode
        } catch (challenge: HttpRetryException) {
            return NativeNtfyInput.Head(challenge.responseCode(), emptyList())
        }
        body = if (status < HttpURLConnection.HTTP_BAD_REQUEST) opened.inputStream else opened.errorStream
        // The status line comes as a header without a name.
        val headers = opened.headerFields.flatMap { (name, values) -> listOf(name ?: "", values.first()) }
        return NativeNtfyInput.Head(status, headers)
    }

    override fun read(buffer: ByteArray): Int {
        val count = body?.read(buffer) ?: -1
        if (count < 0) {
            // Without a disconnect, the next request can use the same socket.
            body?.close()
            connection = null
        }
        return count
    }

    override fun close() {
        connection?.disconnect()
    }
}
