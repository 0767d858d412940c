package apollo.recovery

import javax.net.ssl.SSLHandshakeException

/** The server has answered with a certificate that this app does not trust. */
public class UntrustedCertificateException internal constructor(host: String, cause: Throwable) :
    SSLHandshakeException(
        "the certificate of $host is not trusted. If a private authority has issued it, name that in the " +
            "app's network security configuration. Otherwise check the server, the clock and the network"
    ) {
    init {
        initCause(cause)
    }
}
