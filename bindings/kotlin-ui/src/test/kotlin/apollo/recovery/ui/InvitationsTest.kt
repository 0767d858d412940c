package apollo.recovery.ui

import androidx.compose.ui.test.hasText
import androidx.compose.ui.test.isOn
import androidx.compose.ui.test.isSelected
import apollo.recovery.ApolloDevice
import apollo.recovery.RequestState
import apollo.recovery.parseCard
import apollo.recovery.ui.system.Server
import apollo.recovery.ui.system.sentence
import java.io.File
import java.time.Duration
import kotlinx.coroutines.runBlocking
import org.junit.Assert.assertEquals
import org.junit.Test
import org.robolectric.annotation.Config

private const val FIRST = "https://ben.example.net:8443/a%20b"
private const val SECOND = "https://moved.example.net"

/** Addresses on cards, and the settings. No message leaves the process. */
@Config(sdk = [37])
internal class InvitationsTest : AppTest() {
    private fun ApolloDevice.invitationAt(server: String): String = runBlocking {
        setOtherServers(true)
        setServer(server)
        invitation()
    }

    private fun turnOn() = runBlocking { app.service.setUp("Alice", Server(SERVER), mayHaveLostPhone = false) }

    @Test
    fun herCardNamesHerServerBeforeAnySyncAndAfterAChange() {
        turnOn()
        assertEquals(SERVER, parseCard(status().servers.invitation).server)
        runBlocking { app.service.setServer(Server(SECOND)) }
        launch()
        tap(R.string.apollo_contacts)
        tap(R.string.apollo_card_show)
        tap(R.string.apollo_card_share)
        assertEquals(SECOND, parseCard(sentText()).server)
    }

    @Test
    fun aServerGetsThroughAtSetupAndForACardThatIsLinkedOrRemoved() {
        val ben = phone("Ben").also { friends["Ben"] = it }
        launch()
        open(ben.invitationAt(FIRST))
        type(R.string.apollo_setup_name, "Alice")
        type(R.string.apollo_server, SERVER)
        tap(R.string.apollo_help_start, "Ben")
        see(R.string.apollo_keeping_soon, "Ben")
        assertEquals(FIRST, contact("Ben").server)

        open(ben.invitationAt(SECOND))
        see(R.string.apollo_link_server, "Ben", SECOND)
        snap("link-server")
        assertEquals(FIRST, contact("Ben").server)
        tap(R.string.apollo_link_server_take, "Ben")
        find(hasText(app.sentence(R.string.apollo_contact_server)) and hasText(SECOND))
        see(R.string.apollo_contact_elsewhere)
        snap("contact-unheard")
        back()

        runBlocking { app.device.removeContact(contact("Ben").id) }
        open(ben.invitationAt(FIRST))
        tap(R.string.apollo_removed_restore, "Ben")
        await { runBlocking { app.device.contacts() }.singleOrNull()?.server == FIRST }
    }

    @Test
    fun aNewContactBringsHerServerAndADamagedOneIsNamed() {
        turnOn()
        launch()
        open(phone("Ben").invitationAt(FIRST))
        tap(R.string.apollo_link_new)
        see(FIRST)
        back()
        open(phone("Dev").invitationAt(SECOND).dropLast(3))
        see(R.string.apollo_link_damaged)
        restartProcess()
        see(R.string.apollo_link_damaged)
        snap("link-damaged")
        tap(R.string.apollo_link_new)
        see(R.string.apollo_contact_elsewhere)
        assertEquals(null, contact("Dev").server)
    }

    @Test
    fun aRequestShowsTheOwnersWaitAndTakesAScannedInvitationWithItsObjectionIntact() {
        startWith(FRIENDS.take(3))
        val (name, new) = FRIENDS[0] to phone(FRIENDS[0]).also { friends["new"] = it }
        runBlocking {
            friends.getValue(name).setWait(Duration.ofDays(7))
            app.device.linkCard(contact(name).id, new.card.link)
        }
        exchange()
        launch()
        tap(R.string.apollo_request_row, name)
        see(R.string.apollo_request_wait_length, "7 days")
        runBlocking { friends.getValue(name).objectTo(new.card.id) }
        exchange()
        scan(R.string.apollo_request_scan, new.invitationAt(SECOND))
        see(R.string.apollo_request_scanned, name)
        assertEquals(RequestState.Objected, status().requests.single().state)
        confirm(R.string.apollo_request_in_person)
        see(R.string.apollo_card_intro)
        assertEquals(SECOND, contact(name).server)
    }

    @Test
    fun aNewDeviceHasTheRecommendedSettingsUntilItsUserSaysOtherwise() {
        turnOn()
        launch()
        tap(R.string.apollo_wait)
        find(hasText("3 days") and isSelected())
        snap("wait")
        tap("14 days")
        find(hasText("14 days") and isSelected())
        tap(R.string.apollo_wait_none)
        find(hasText(app.sentence(R.string.apollo_wait_none)) and isSelected())
        back()
        tap(R.string.apollo_others)
        find(hasText(app.sentence(R.string.apollo_others_switch)) and isOn())
        confirm(app.sentence(R.string.apollo_others_switch), app.sentence(R.string.apollo_channel_turn_off))
        see(R.string.apollo_others_off_detail)
        restartProcess()
        see(R.string.apollo_others_off_detail)

        val archive = File(folder.root, "archive")
        val key = runBlocking { app.device.exportArchive(archive) }
        screen.close()
        app.restart(wipe = true)
        runBlocking { archive.inputStream().use { app.service.moveIn(it, key, Server("")) } }
        assertEquals(false to Duration.ZERO, status().servers.run { allowsOthers to waitLength })
        exchange()
        assertEquals(SERVER, app.servers.last().address)
    }

    @Test
    fun anAppWithItsOwnCarrierHasNoSettingsForServers() {
        app.transport = Transport.Own { app.post }
        app.restart()
        turnOn()
        launch()
        see(R.string.apollo_channel_title)
        see(R.string.apollo_wait)
        assertNotShown(app.sentence(R.string.apollo_others))
        assertEquals(app.device.card.link, status().servers.invitation)
    }
}
