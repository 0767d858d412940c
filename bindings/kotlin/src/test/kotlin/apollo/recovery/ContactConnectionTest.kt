package apollo.recovery

import apollo.recovery.testing.Simulation
import java.io.IOException
import java.net.Authenticator
import java.net.CookieHandler
import java.net.InetSocketAddress
import java.net.PasswordAuthentication
import java.net.Proxy
import java.net.Socket
import java.net.URI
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

/** Only the tests' resolver knows these. */
private const val BOB: String = "bob.invalid"
private const val OTHER: String = "other.invalid"

internal class ContactConnectionTest : ServersWorld() {
    private val systemsTrust: SSLSocketFactory = HttpsURLConnection.getDefaultSSLSocketFactory()

    @After
    fun restoreDefaults() {
        HttpsURLConnection.setDefaultSSLSocketFactory(systemsTrust)
        CookieHandler.setDefault(null)
        Authenticator.setDefault(null)
    }

    private fun tlsServer(): LoopbackNtfy = server(LoopbackNtfy(LOOPBACK_TLS.serverSocketFactory))

    /** What Alice's status says after she has written to a contact at [address]. */
    private suspend fun Simulation.writeTo(
        address: String,
        network: Network = LoopbackNetwork(BOB, OTHER)
    ): List<ServerProblem> = user("Alice", server().address, network = network).run {
        add(user("Bob", address))
        sync()
        problems()
    }

    @Test
    fun itConnectsToTheCheckedAddressAndWantsATrustedCertificateForTheName() = withWorld {
        val bobs = tlsServer()
        assertEquals(listOf(ServerProblem.UNREACHABLE), writeTo("https://$BOB:${bobs.port}"))
        HttpsURLConnection.setDefaultSSLSocketFactory(LOOPBACK_TLS.socketFactory)
        assertEquals(listOf(ServerProblem.UNREACHABLE), writeTo("https://$OTHER:${bobs.port}"))
        assertEquals(emptyList(), bobs.requests)
        assertEquals(emptyList(), writeTo("https://$BOB:${bobs.port}"))
        assertEquals(setOf("$BOB:${bobs.port}"), bobs.requests.map { it.headers["host"] }.toSet())
    }

    @Test
    fun anUntrustedCertificateOfTheOwnServerIsNamed() = withWorld {
        val alice = user("Alice", "https://127.0.0.1:${tlsServer().port}")
        val failure = assertFailsWith<UntrustedCertificateException> { alice.sync() }
        assertContains(failure.message.orEmpty(), "the certificate of 127.0.0.1 is not trusted")
        HttpsURLConnection.setDefaultSSLSocketFactory(LOOPBACK_TLS.socketFactory)
        alice.sync()
        assertEquals(null, alice.device.status().delivery.fault)
    }

    @Test
    fun aContactsServerGetsNoCookieAndNoPasswordAndCannotRedirect() = withWorld {
        CookieHandler.setDefault(
            object : CookieHandler() {
                override fun get(uri: URI, headers: Map<String, List<String>>) =
                    mapOf("Cookie" to listOf("login=secret"))

                override fun put(uri: URI, headers: Map<String, List<String>>) = Unit
            }
        )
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
        assertEquals(
            setOf("host", "user-agent", "connection", "content-length", "content-type", "x-firebase"),
            bobs.requests.flatMap { it.headers.keys }.toSet()
        )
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

    private fun bodyOf(text: String): String {
        val (reply, buffer) = HttpReply(text.byteInputStream()) to ByteArray(3)
        return generateSequence { reply.read(buffer).takeIf { it >= 0 }?.let { String(buffer, 0, it) } }
            .joinToString("")
    }

    @Test
    fun aReplyIsReadInEachOfItsFormsAndRefusedInAnyOther() {
        val (ok, chunked) = "HTTP/1.1 200 OK\r\n".let { it to "${it}transfer-encoding: Chunked\r\n\r\n" }
        for (whole in listOf(
            "$ok\r\nhello world!",
            "${ok}Content-Length: 12\r\n\r\nhello world! and more",
            "HTTP/1.1 103 Early Hints\r\nLink: a\r\n\r\nHTTP/1.0 200\n\nhello world!",
            "${chunked}2;a=b\r\nhe\r\nA\r\nllo world!\r\n0\r\n\r\n"
        )) {
            assertEquals("hello world!", bodyOf(whole))
        }
        for (broken in listOf(
            "",
            "SSH-2.0\r\n\r\n",
            ok,
            ok + "A: b\r\n".repeat(10_000) + "\r\n",
            "HTTP/1.1 100 Continue\r\n\r\n".repeat(10_000) + "$ok\r\n",
            "${ok}Content-Length: 13\r\n\r\nhello world!",
            "${ok}Content-Length: -1\r\n\r\n",
            "${chunked}2\r\nhe\r\n",
            "${chunked}ffffffffffffffffff\r\n"
        )) {
            assertFailsWith<IOException>(broken.take(50)) { bodyOf(broken) }
        }
    }
}
