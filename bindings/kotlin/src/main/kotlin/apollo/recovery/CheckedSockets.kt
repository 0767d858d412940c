package apollo.recovery

import java.io.IOException
import java.net.InetAddress
import java.net.Socket
import javax.net.ssl.SSLSocketFactory

/**
 * Begins TLS only with one of the [checked] IP addresses. The system looks a name up again when it connects,
 * and may then get another answer. Equal factories let Android use a connection again.
 */
internal data class CheckedSockets(private val tls: SSLSocketFactory, private val checked: List<String>) :
    SSLSocketFactory() {
    override fun createSocket(plain: Socket, host: String?, port: Int, autoClose: Boolean): Socket {
        if (checked.none { InetAddress.getByName(it) == plain.inetAddress }) {
            plain.close()
            throw IOException("$host is no longer at the address that was checked")
        }
        return tls.createSocket(plain, host, port, autoClose)
    }

    override fun getDefaultCipherSuites(): Array<String> = tls.defaultCipherSuites

    override fun getSupportedCipherSuites(): Array<String> = tls.supportedCipherSuites

    // A desktop JVM tries these after the one above has failed.
    override fun createSocket(host: String?, port: Int): Socket = refuse()

    override fun createSocket(host: InetAddress?, port: Int): Socket = refuse()

    override fun createSocket(host: String?, port: Int, from: InetAddress?, fromPort: Int): Socket = refuse()

    override fun createSocket(host: InetAddress?, port: Int, from: InetAddress?, fromPort: Int): Socket =
        refuse()

    private fun refuse(): Nothing = throw IOException("the server is not at the address that was checked")
}
