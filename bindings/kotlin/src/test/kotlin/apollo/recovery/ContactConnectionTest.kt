package apollo.recovery

import apollo.recovery.testing.Simulation
import java.net.Authenticator
import java.net.InetSocketAddress
import java.net.PasswordAuthentication
import java.net.Proxy
import java.net.Socket
import javax.net.ssl.HttpsURLConnection
import javax.net.ssl.SSLSocketFactory
import kotlin.concurrent.thread
import kotlin.test.Test
import kotlin.test.assertContains
import kotlin.test.assertEquals
import kotlin.test.assertFailsWith
import kotlin.test.assertIs
import kotlin.test.assertTrue
import org.junit.After

/** It is never looked up, since only the tests' proxy is asked for it. */
private const val BOB: String = "bob.invalid"

internal class ContactConnectionTest : ServersWorld() {
    private val systemsTrust: SSLSocketFactory = HttpsURLConnection.getDefaultSSLSocketFactory()

    @After
    fun restoreDefaults() {
        HttpsURLConnection.setDefaultSSLSocketFactory(systemsTrust)
        Authenticator.setDefault(null)
    }

    private fun tlsServer(): LoopbackNtfy = server(LoopbackNtfy(LOOPBACK_TLS.serverSocketFactory))

    /** What Alice's status says after she has written to a contact at [address]. */
    private suspend fun Simulation.writeTo(
        address: String,
        network: Network = LoopbackNetwork()
    ): List<ServerProblem> = user("Alice", server().address, network = network).run {
        add(user("Bob", address))
        sync()
        problems()
    }

    @Test
    fun aContactsServerNeedsATrustedCertificate() = withWorld {
        val bobs = tlsServer()
        assertEquals(listOf(ServerProblem.UNREACHABLE), writeTo("https://127.0.0.1:${bobs.port}"))
        assertEquals(emptyList(), bobs.requests)
        HttpsURLConnection.setDefaultSSLSocketFactory(LOOPBACK_TLS.socketFactory)
        assertEquals(emptyList(), writeTo("https://127.0.0.1:${bobs.port}"))
        assertTrue(bobs.requests.isNotEmpty())
    }

    @Test
    fun nothingIsSentToAnotherAddressThanTheOneThatWasChecked() = withWorld {
        HttpsURLConnection.setDefaultSSLSocketFactory(LOOPBACK_TLS.socketFactory)
        val bobs = tlsServer()
        val (elsewhere, there) = listOf("127.0.0.2", "127.0.0.1").map { checked ->
            val url = "https://127.0.0.1:${bobs.port}/a"
            val request = NativeNtfyStep.Request(url, emptyList(), "mail", 10_000, listOf(checked))
            NtfyRequests(LoopbackNetwork()).use { it.open(request) }
        }
        assertContains(assertIs<NativeNtfyInput.Broken>(elsewhere).reason, "address that was checked")
        assertIs<NativeNtfyInput.Head>(there)
        assertEquals(1, bobs.requests.size)
    }

    @Test
    fun anUntrustedCertificateOfTheOwnServerIsNamed() = withWorld {
        val alice = user("Alice", "https://127.0.0.1:${tlsServer().port}")
        val failure = assertFailsWith<UntrustedCertificateException> { alice.sync() }
        assertContains(failure.message.orEmpty(), "the certificate of 127.0.0.1 is not trusted")
        assertEquals(CarrierFault.UNTRUSTED_CERTIFICATE, alice.device.status().delivery.fault)
        HttpsURLConnection.setDefaultSSLSocketFactory(LOOPBACK_TLS.socketFactory)
        alice.sync()
        assertEquals(null, alice.device.status().delivery.fault)
    }

    @Test
    fun aContactsServerGetsNoPasswordAndCannotRedirect() = withWorld {
        Authenticator.setDefault(
            object : Authenticator() {
                override fun getPasswordAuthentication() = PasswordAuthentication("alice", charArrayOf('x'))
            }
        )
        val (bobs, target) = server() to server()
        bobs.refuse("401 Unauthorized", "WWW-Authenticate: Basic realm=\"app\"\r\n")
        assertEquals(listOf(ServerProblem.CLOSED), writeTo(bobs.address))
        bobs.refuse("307 Temporary Redirect", "Location: ${target.address}/\r\n")
        assertEquals(listOf(ServerProblem.UNREACHABLE), writeTo(bobs.address))
        assertEquals(emptyList(), target.requests)
        assertEquals(emptyList(), bobs.requests.mapNotNull { it.headers["authorization"] })
    }

    @Test
    fun itGoesThroughTheSystemsProxyAndNeverAroundIt() = withWorld {
        HttpsURLConnection.setDefaultSSLSocketFactory(LOOPBACK_TLS.socketFactory)
        val (bobs, proxy) = tlsServer() to server()
        val network = object : LoopbackNetwork() {
            override fun proxyFor(host: String) =
                Proxy(Proxy.Type.HTTP, InetSocketAddress.createUnresolved("127.0.0.1", proxy.port))
        }
        proxy.refuse("403 Forbidden")
        assertEquals(listOf(ServerProblem.UNREACHABLE), writeTo("https://127.0.0.1:${bobs.port}", network))
        assertEquals(emptyList(), bobs.requests)
        proxy.answer = { client, _ ->
            Socket("127.0.0.1", bobs.port).use { far ->
                client.getOutputStream().write("HTTP/1.1 200 OK\r\n\r\n".toByteArray())
                thread(isDaemon = true) {
                    runCatching { client.getInputStream().copyTo(far.getOutputStream()) }
                }
                far.getInputStream().copyTo(client.getOutputStream())
            }
        }
        assertEquals(emptyList(), writeTo("https://$BOB", network))
        assertEquals("CONNECT $BOB:443 HTTP/1.1", proxy.requests.last().line)
        assertTrue(bobs.requests.isNotEmpty())
    }

    @Test
    fun aHeadThatComesByteByByteIsGivenUp() = withWorld {
        val dripping = server()
        dripping.answer = { client, _ ->
            client.getOutputStream().write("HTTP/1.1 200 OK\r\nA: ".toByteArray())
            while (true) {
                client.getOutputStream().write('H'.code)
                Thread.sleep(20)
            }
        }
        val request = NativeNtfyStep.Request(
            "${dripping.address}/a",
            emptyList(),
            "",
            300,
            listOf("127.0.0.1")
        )
        NtfyRequests(LoopbackNetwork()).use {
            assertContains(assertIs<NativeNtfyInput.Broken>(it.open(request)).reason, "too slow")
        }
    }
}
