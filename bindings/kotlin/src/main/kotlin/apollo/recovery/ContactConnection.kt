package apollo.recovery

import java.io.IOException
import java.net.HttpURLConnection
import java.net.InetAddress
import java.net.InetSocketAddress
import java.net.Proxy
import java.net.Socket
import java.net.URI
import java.net.URL
import javax.net.ssl.HttpsURLConnection
import javax.net.ssl.SSLPeerUnverifiedException
import javax.net.ssl.SSLSocket

/** So many addresses share the time for connecting, so that a dead first one leaves some for the next. */
private const val MOST_ADDRESSES: Int = 4

private val IS_ANDROID: Boolean = System.getProperty("java.vm.name") == "Dalvik"

private val URL.bareHost: String get() = host.removeSurrounding("[", "]")
private val URL.portOrDefault: Int get() = if (port < 0) defaultPort else port

/**
 * A request to a contact's server, on a socket of its own. `HttpURLConnection` would look the name up again
 * after it was checked, and cannot be kept from adding the app's cookies and passwords.
 */
internal class ContactConnection(private val proxy: Proxy) : Connection {
    private val sockets: MutableList<Socket> = mutableListOf()
    private var isClosed: Boolean = false
    private var reply: HttpReply? = null

    override fun open(request: NativeNtfyStep.Request): NativeNtfyInput.Head {
        val url = URI(request.url).toURL()
        val plain = reach(url, request.checkedAddresses, request.timeoutMilliseconds.toInt())
        val socket = if (url.protocol == "https") secure(plain, url) else plain
        val body = request.body.orEmpty().toByteArray()
        val start = "${if (request.body == null) "GET" else "POST"} ${url.file}"
        val own = listOf("User-Agent", "Apollo", "Connection", "close", "Content-Length", "${body.size}")
        socket.getOutputStream().write(head(start, url.authority, own + request.headers) + body)
        return HttpReply(socket.getInputStream().buffered()).also { reply = it }.head
    }

    override fun read(buffer: ByteArray): Int = reply?.read(buffer) ?: -1

    override fun close(): Unit = synchronized(sockets) {
        isClosed = true
        sockets.forEach(Socket::close)
    }

    private fun reach(url: URL, checked: List<String>, timeout: Int): Socket = when (proxy.type()) {
        Proxy.Type.HTTP -> tunnel(url, timeout)

        Proxy.Type.SOCKS ->
            connect(proxy, InetSocketAddress.createUnresolved(url.bareHost, url.portOrDefault), timeout)

        else -> connectToAny(checked, url.portOrDefault, timeout)
    }.apply { soTimeout = timeout }

    private fun connectToAny(checked: List<String>, port: Int, timeout: Int): Socket {
        // A network may lack either version of IP.
        val (newer, older) = checked.partition { ':' in it }
        val tried = (
            checked.take(
                1
            ) + older.take(1) + newer.take(1) + checked
            ).distinct().take(MOST_ADDRESSES)
        var failure = IOException("no address was checked")
        for (literal in tried) {
            try {
                val address = InetSocketAddress(InetAddress.getByName(literal), port)
                return connect(Proxy.NO_PROXY, address, timeout / tried.size)
            } catch (refusal: IOException) {
                failure = refusal
            }
        }
        throw failure
    }

    private fun tunnel(url: URL, timeout: Int): Socket {
        val (named, target) = proxy.address() as InetSocketAddress to "${url.host}:${url.portOrDefault}"
        val socket = connect(Proxy.NO_PROXY, InetSocketAddress(named.hostString, named.port), timeout)
        socket.getOutputStream().write(head("CONNECT $target", target, emptyList()))
        // Unbuffered, since what follows the head is the server's.
        val status = HttpReply(socket.getInputStream()).head.status
        if (status != HttpURLConnection.HTTP_OK) throw IOException("the proxy $named has answered $status")
        return socket
    }

    private fun connect(through: Proxy, address: InetSocketAddress, timeout: Int): Socket {
        val socket = synchronized(sockets) {
            if (isClosed) throw IOException("the request was given up")
            Socket(through).also(sockets::add)
        }
        socket.soTimeout = timeout
        socket.tcpNoDelay = true
        socket.connect(address, timeout)
        return socket
    }

    /** With the trust of the app's other connections, which follows its network security configuration. */
    private fun secure(plain: Socket, url: URL): Socket {
        val (factory, host) = HttpsURLConnection.getDefaultSSLSocketFactory() to url.bareHost
        val socket = factory.createSocket(plain, host, url.portOrDefault, true) as SSLSocket
        socket.sslParameters = socket.sslParameters.apply { endpointIdentificationAlgorithm = "HTTPS" }
        socket.startHandshake()
        // Android leaves that algorithm to the trust manager, which an app may have replaced.
        if (IS_ANDROID && !HttpsURLConnection.getDefaultHostnameVerifier().verify(host, socket.session)) {
            throw SSLPeerUnverifiedException("the certificate is not for $host")
        }
        return socket
    }

    private fun head(start: String, host: String, headers: List<String>): ByteArray {
        val lines = (listOf("Host", host) + headers).chunked(2) { (name, value) -> "$name: $value\r\n" }
        return "$start HTTP/1.1\r\n${lines.joinToString("")}\r\n".toByteArray()
    }
}
