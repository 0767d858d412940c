package apollo.recovery.ui

import androidx.compose.ui.test.hasText
import apollo.recovery.ApolloDevice
import apollo.recovery.Confirmation
import apollo.recovery.LOOPBACK_TLS
import apollo.recovery.LoopbackNtfy
import apollo.recovery.NewContact
import apollo.recovery.NtfyCarrier
import apollo.recovery.RequestState
import apollo.recovery.testing.TestClock
import apollo.recovery.ui.system.Server
import apollo.recovery.ui.system.sentence
import java.io.File
import java.time.Duration
import kotlinx.coroutines.runBlocking
import org.junit.After
import org.junit.Assert.assertEquals
import org.junit.Assert.assertFalse
import org.junit.Assert.assertTrue
import org.junit.Before
import org.junit.Test
import org.robolectric.annotation.Config

/** The app and its user's friends on servers of their own, on loopback. */
@Config(sdk = [37])
internal class OtherServersTest : AppTest() {
    private val clock = TestClock()
    private val servers = mutableListOf<LoopbackNtfy>()
    private val carriers = mutableMapOf<ApolloDevice, NtfyCarrier>()
    private val home = server()
    private val bens = server()

    private fun server(started: LoopbackNtfy = LoopbackNtfy()) = started.also(servers::add)

    @Before
    fun turnOn() {
        app.isServerReal = true
        app.time = clock
        app.restart()
        runBlocking { app.service.setUp("Alice", Server(home.address), mayHaveLostPhone = false) }
    }

    @After
    fun stopServers() = servers.forEach(LoopbackNtfy::close)

    private fun phoneOn(address: String, name: String) = runBlocking {
        phone(name, clock).apply {
            friends["${friends.size}"] = this
            useRecommendedSettings()
            setServer(address)
        }
    }

    private fun add(name: String, address: String) = runBlocking {
        app.device.addContact(NewContact(name, phoneOn(address, name).invitation()))
    }

    private fun sync() = withLooperRunning { app.service.sync() }

    private fun settle() = withLooperRunning {
        do app.service.sync() while (carriers.entries.sumOf { (friend, carrier) -> friend.sync(carrier).sent } > 0)
    }

    /** Connects with Ben, who then loses his phone. Returns the new one, which is linked to him. */
    private fun bensNewPhone(): ApolloDevice = runBlocking {
        val (old, new) = listOf(bens, home).map { server ->
            phoneOn(server.address, "Ben").apply {
                addContact(NewContact("Alice", app.device.invitation()))
                carriers[this] = NtfyCarrier(server.address, File(folder.newFolder(), "cursor"))
            }
        }
        val ben = app.device.addContact(NewContact("Ben", old.invitation()))
        settle()
        carriers -= old
        app.device.linkCard(ben, new.invitation())
        new
    }

    @Test
    fun eachProblemNamesItsServerAndItsRemedy() {
        val closed = server().apply { refuse("403 Forbidden") }
        val busy = server().apply { refuse("429 Too Many Requests", "Retry-After: 3600\r\n") }
        val nowhere = "http://0.0.0.0:${home.port}"
        bens.refuse("502 Bad Gateway")
        listOf("Ben" to bens.address, "Chiara" to closed.address, "Dev" to busy.address, "Eve" to nowhere)
            .forEach { (name, address) -> add(name, address) }
        assertTrue(sync())
        assertNotified(R.string.apollo_item_unreached)
        launch()
        see(R.string.apollo_problem_closed, closed.address)
        see(R.string.apollo_problem_busy, busy.address)
        see(R.string.apollo_problem_refused, nowhere)
        snap("home-unreached")
        click(hasPart(R.string.apollo_problem_unreachable, bens.address))
        snap("item-unreached")
        tap(R.string.apollo_action_get_card)
        see(R.string.apollo_unreached)
        see(R.string.apollo_card_paste)
        snap("contact-unreached")
    }

    @Test
    fun aContactElsewhereIsReachedOnceOtherServersAreAllowed() {
        runBlocking { app.device.setOtherServers(false) }
        add("Ben", bens.address)
        sync()
        assertNotified(R.string.apollo_item_unreached)
        launch()
        tap(R.string.apollo_item_unreached)
        see(R.string.apollo_problem_off, bens.address)
        assertEquals(0, bens.requests.size)
        tap(R.string.apollo_others_allow)
        await { bens.requests.isNotEmpty() }
        awaitGone(R.string.apollo_item_unreached)
    }

    @Test
    fun whenNoWaitCanStartAMeetingWorksEvenWithoutACamera() {
        val new = bensNewPhone()
        bens.close()
        settle()
        runBlocking { app.device.approve(new.card.id, Confirmation.REMOTE) }
        settle()
        assertNotified(R.string.apollo_item_untold)
        app.service.options.scanner = null
        launch()
        tap(R.string.apollo_item_untold)
        snap("item-untold")
        tap(R.string.apollo_action_meet)
        see(R.string.apollo_request_waiting_untold)
        see(R.string.apollo_untold_unreachable, bens.address)
        see(R.string.apollo_item_untold_meet, "Ben")
        snap("request-untold")
        type(R.string.apollo_request_digits, runBlocking { new.contacts() }.single().safetyCode!!)
        tap(R.string.apollo_request_digits_check)
        confirm(R.string.apollo_request_in_person)
        see(R.string.apollo_card_intro)
        assertEquals(0, status().requests.size)
    }

    @Test
    fun aFormerServerThatHoldsUpAWaitCanBeGivenUp() {
        val new = bensNewPhone()
        runBlocking { app.device.approve(new.card.id, Confirmation.REMOTE) }
        settle()
        carriers.clear()
        runBlocking { app.service.setServer(Server(server().address)) }
        sync()
        launch()
        tap(R.string.apollo_others)
        see(home.address)
        see(R.string.apollo_former_give_up)
        snap("other-servers")
        back()
        home.close()
        sync()
        see(R.string.apollo_item_former)
        clock.advance(Duration.ofDays(4))
        sync()
        assertNotified(R.string.apollo_item_former_wait)
        tap(R.string.apollo_item_former_wait)
        snap("item-former")
        confirm(R.string.apollo_former_give_up)
        await { status().servers.former.isEmpty() }
        sync()
        assertTrue((status().requests.single().state as RequestState.Waiting).until!! > clock.instant())
    }

    @Test
    fun aFormerServerCanBeGivenUpInTheSettings() {
        add("Ben", bens.address)
        runBlocking { app.service.setServer(Server(server().address)) }
        launch()
        tap(R.string.apollo_others)
        confirm(R.string.apollo_former_give_up)
        awaitGone(home.address)
        assertEquals(0, status().servers.former.size)
    }

    @Test
    fun aContactWhoIsLeftOnAServerThatIsGivenUpIsNamed() {
        val ben = phoneOn(home.address, "Ben")
        carriers[ben] = NtfyCarrier(home.address, File(folder.newFolder(), "cursor"))
        runBlocking {
            ben.setOtherServers(false)
            ben.addContact(NewContact("Alice", app.device.invitation()))
            app.device.addContact(NewContact("Ben", ben.invitation()))
        }
        settle()
        runBlocking {
            app.service.setServer(Server(server().address))
            app.device.giveUpServer(home.address)
        }
        sync()
        launch()
        click(hasPart(R.string.apollo_problem_given_up, home.address))
        see(R.string.apollo_item_unreached_who, "Ben")
        snap("item-given-up")
    }

    @Test
    fun aSyncThatRunsOutOfTimeIsFollowedByAnotherAtOnce() {
        repeat(3) { add("Friend $it", bens.address) }
        bens.answer = { client, request ->
            clock.advance(Duration.ofSeconds(61))
            client.getOutputStream().write("HTTP/1.1 200 OK\r\n\r\n${bens.bodyFor(request)}".toByteArray())
        }
        assertTrue(sync())
        assertEquals(3, bens.requests.map { it.topic }.toSet().size)
    }

    @Test
    fun anUntrustedCertificateIsNamedUntilASyncSucceeds() {
        val untrusted = server(LoopbackNtfy(LOOPBACK_TLS.serverSocketFactory))
        runBlocking { app.service.setServer(Server("https://127.0.0.1:${untrusted.port}")) }
        assertFalse(sync())
        launch()
        tap(R.string.apollo_fault_certificate)
        see(R.string.apollo_fault_certificate_detail)
        snap("connection-certificate")
        withLooperRunning { app.service.setServer(Server(home.address)) }
        assertTrue(sync())
        awaitGone(R.string.apollo_fault_certificate)
    }

    private fun hasPart(text: Int, vararg arguments: Any) = hasText(app.sentence(text, *arguments), substring = true)
}
