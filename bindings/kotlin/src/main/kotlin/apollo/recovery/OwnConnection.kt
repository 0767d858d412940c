package apollo.recovery

import java.io.InputStream
import java.net.HttpURLConnection
import java.net.URI

/** A request through the system's HTTP client. */
internal class OwnConnection : Connection {
    @Volatile private var connection: HttpURLConnection? = null
    private var body: InputStream? = null

    override fun open(request: NativeNtfyStep.Request): NativeNtfyInput.Head {
        val opened = URI(request.url).toURL().openConnection() as HttpURLConnection
        connection = opened
        opened.connectTimeout = request.timeoutMilliseconds.toInt()
        opened.readTimeout = request.timeoutMilliseconds.toInt()
        opened.instanceFollowRedirects = false
        opened.useCaches = false
        for ((name, value) in request.headers.chunked(2)) opened.setRequestProperty(name, value)
        request.body?.let { text ->
            opened.doOutput = true
            opened.outputStream.use { it.write(text.toByteArray()) }
        }
        val status = opened.responseCode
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
