package apollo.recovery

import java.io.ByteArrayInputStream
import java.io.File
import java.io.InputStream
import java.net.InetAddress
import java.net.InetSocketAddress
import java.net.Proxy
import java.net.URI
import java.net.UnknownHostException
import java.util.concurrent.CopyOnWriteArrayList
import kotlin.test.Test
import kotlin.test.assertEquals
import kotlin.test.assertTrue

/** One line of the table that every host shares. */
private class Case(private val line: String) {
    val isProxied: Boolean = "\"proxied\": true" in line
    val lookups: Map<String, List<String>> = Regex(""""([^"]+)": \[([^]]*)]""").findAll(line).associate {
        it.groupValues[1] to it.groupValues[2].split('"').filterIndexed { index, _ -> index % 2 == 1 }
    }

    operator fun get(key: String): String = line.substringAfter("\"$key\": \"").substringBefore('"')
}

/** It opens no socket. Every server is empty, and takes every message. */
private class FakeNetwork(private val case: Case) : Network {
    val toContacts: MutableList<Pair<NativeNtfyStep.Request, Proxy>> = CopyOnWriteArrayList()

    override fun proxyFor(host: String): Proxy = when {
        case.isProxied -> Proxy(Proxy.Type.HTTP, InetSocketAddress.createUnresolved("proxy.invalid", 3128))
        else -> Proxy.NO_PROXY
    }

    override fun lookUp(name: String): List<String> =
        checkNotNull(case.lookups[name]) { "${case["name"]}: $name was looked up" }
            .ifEmpty { throw UnknownHostException(name) }

    override fun toOwnServer(): Connection = Echo {
        check(it.url.startsWith("${case["own"]}/apollo-")) { "${case["name"]}: ${it.url} was not checked" }
    }

    override fun toContact(proxy: Proxy): Connection = Echo { toContacts += it to proxy }
}

private class Echo(private val onRequest: (NativeNtfyStep.Request) -> Unit) : Connection {
    private lateinit var body: InputStream

    override fun open(request: NativeNtfyStep.Request): NativeNtfyInput.Head {
        onRequest(request)
        val echo = request.body?.let { """{"id":"abcdefghijkl","event":"message","message":"$it"}""" }
        body = ByteArrayInputStream(echo.orEmpty().toByteArray())
        return NativeNtfyInput.Head(200, emptyList())
    }

    override fun read(buffer: ByteArray): Int = body.read(buffer)

    override fun close(): Unit = Unit
}

internal class AddressesTest : ServersWorld() {
    @Test
    fun everyAddressOfTheTableGetsItsVerdict() = withWorld {
        val table = generateSequence(File("").absoluteFile) { it.parentFile }
            .map { File(it, "cli/tests/system/carriers/addresses.json") }.first { it.exists() }
        val cases = table.readLines().filter { it !in listOf("[", "]") }.map(::Case)
        assertEquals(setOf("sent", "refused", "unreachable"), cases.map { it["verdict"] }.toSet())
        for (case in cases) {
            val network = FakeNetwork(case)
            val alice = user("Alice", case["own"], network = network)
            alice.add(user("Bob", case["address"]))
            alice.sync()
            val verdict = when (val outcome = network.toContacts.isNotEmpty() to alice.problems()) {
                true to emptyList<ServerProblem>() -> "sent"
                false to listOf(ServerProblem.ADDRESS_REFUSED) -> "refused"
                false to listOf(ServerProblem.UNREACHABLE) -> "unreachable"
                else -> "$outcome"
            }
            assertEquals(case["verdict"], verdict, case["name"])
            for ((request, proxy) in network.toContacts) assertGoesWhereItWasChecked(case, request, proxy)
        }
    }

    private fun assertGoesWhereItWasChecked(case: Case, request: NativeNtfyStep.Request, proxy: Proxy) {
        val host = URI(case["address"]).host
        val found = if (case.isProxied) emptyList() else case.lookups[host] ?: listOf(host)
        assertTrue(request.url.startsWith("${case["address"]}/apollo-"), case["name"])
        assertEquals(case.isProxied, proxy != Proxy.NO_PROXY, case["name"])
        // These are all numbers, which are not looked up.
        val (expected, checked) = listOf(found, request.checkedAddresses).map {
            it.map(InetAddress::getByName)
        }
        assertEquals(expected, checked, case["name"])
    }
}
