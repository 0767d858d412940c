package apollo.recovery

import java.io.Closeable
import java.net.InetAddress
import java.net.Proxy
import java.net.ProxySelector
import java.net.URI

/** All that [NtfyCarrier] asks of the system, so that a test can stand in for it. Its calls block. */
internal interface Network {
    fun proxyFor(host: String): Proxy

    /** The name's IP addresses. */
    fun lookUp(name: String): List<String>

    /** For a server that the user or her app has chosen, now or earlier. */
    fun toOwnServer(): Connection

    fun toContact(proxy: Proxy): Connection
}

/** Makes one request. It blocks, throws `IOException`, and decides nothing. Any thread may close it. */
internal interface Connection : Closeable {
    fun open(request: NativeNtfyStep.Request): NativeNtfyInput.Head

    /** Reads the reply's body as a stream does. */
    fun read(buffer: ByteArray): Int
}

internal object SystemNetwork : Network {
    override fun proxyFor(host: String): Proxy =
        ProxySelector.getDefault()?.select(URI("https://$host"))?.firstOrNull() ?: Proxy.NO_PROXY

    override fun lookUp(name: String): List<String> =
        InetAddress.getAllByName(name).map { it.hostAddress.orEmpty() }

    override fun toOwnServer(): Connection = SystemConnection(wayToContact = null)

    override fun toContact(proxy: Proxy): Connection = SystemConnection(proxy)
}
