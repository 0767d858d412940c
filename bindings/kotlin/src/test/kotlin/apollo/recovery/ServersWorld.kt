package apollo.recovery

import apollo.recovery.testing.Simulation
import java.io.File
import java.net.Proxy
import kotlinx.coroutines.delay
import kotlinx.coroutines.withTimeout
import org.junit.After

/** The real connections, without the system's proxy and resolver. */
internal open class LoopbackNetwork : Network by SystemNetwork {
    override fun proxyFor(host: String): Proxy = Proxy.NO_PROXY

    override fun lookUp(name: String): List<String> = error("$name was looked up")
}

/** A phone on a server of its own. */
internal class User(val device: ApolloDevice, var carrier: NtfyCarrier) {
    suspend fun sync(): SyncResult = device.sync(carrier)

    suspend fun add(other: User): Long =
        device.addContact(NewContact(other.device.card.name, other.device.invitation()))

    suspend fun problems(): List<ServerProblem> = device.status().servers.troubles.map { it.problem }
}

/** For tests of phones that use servers on loopback. */
internal abstract class ServersWorld : WorldTest() {
    private val servers: MutableList<LoopbackNtfy> = mutableListOf()

    @After
    fun stopServers(): Unit = servers.forEach(LoopbackNtfy::close)

    fun server(started: LoopbackNtfy = LoopbackNtfy()): LoopbackNtfy = started.also(servers::add)

    fun carrier(server: String, token: String? = null, network: Network = LoopbackNetwork()): NtfyCarrier =
        NtfyCarrier(server, File(folder.newFolder(), "cursor"), token, network)

    suspend fun Simulation.user(
        name: String,
        server: String,
        token: String? = null,
        network: Network = LoopbackNetwork()
    ): User {
        val device = newPhone(name)
        device.useRecommendedSettings()
        device.setServer(server)
        return User(device, carrier(server, token, network))
    }

    /** Has each of [others] and [user] add each other, and settles. */
    suspend fun connect(user: User, vararg others: User): List<Long> =
        others.map { it.add(user).let { _ -> user.add(it) } }.also { syncAll(user, *others) }

    suspend fun syncAll(vararg users: User) {
        while (users.sumOf { it.sync().sent } > 0) continue
    }

    /** Well within the 15 seconds for which a server that hangs is waited for. */
    suspend fun soon(condition: suspend () -> Boolean): Unit = withTimeout(10_000) {
        while (!condition()) delay(20)
    }
}
