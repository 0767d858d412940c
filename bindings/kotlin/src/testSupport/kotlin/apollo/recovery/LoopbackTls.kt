package apollo.recovery

import java.io.File
import java.security.KeyStore
import javax.net.ssl.KeyManagerFactory
import javax.net.ssl.SSLContext
import javax.net.ssl.TrustManagerFactory

/** A private authority's server, whose certificate is for `bob.invalid` and for loopback. */
internal val LOOPBACK_TLS: SSLContext by lazy {
    val (file, password) = File.createTempFile("apollo", ".p12").apply { delete() } to "for-tests"
    val options = "-genkeypair -keyalg EC -dname CN=bob -ext san=dns:bob.invalid,ip:127.0.0.1"
    val keytool = listOf("${System.getProperty("java.home")}/bin/keytool", "-keystore", file.path)
    check(ProcessBuilder(keytool + options.split(' ') + "-storepass" + password).start().waitFor() == 0)
    val store = KeyStore.getInstance("PKCS12")
    file.inputStream().use { store.load(it, password.toCharArray()) }
    file.delete()
    val keys = KeyManagerFactory.getInstance("PKIX").apply { init(store, password.toCharArray()) }
    val trust = TrustManagerFactory.getInstance("PKIX").apply { init(store) }
    SSLContext.getInstance("TLS").apply { init(keys.keyManagers, trust.trustManagers, null) }
}
