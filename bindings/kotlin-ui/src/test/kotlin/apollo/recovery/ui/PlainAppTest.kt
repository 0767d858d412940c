package apollo.recovery.ui

import android.app.Notification
import android.os.Bundle
import androidx.compose.ui.test.hasSetTextAction
import androidx.compose.ui.test.hasText
import androidx.compose.ui.test.isHeading
import androidx.compose.ui.test.performTextReplacement
import apollo.recovery.Carrier
import apollo.recovery.CarrierFault
import apollo.recovery.ChannelPolicy
import apollo.recovery.MemoryCarrier
import apollo.recovery.NewContact
import apollo.recovery.parseCard
import apollo.recovery.ui.system.Server
import apollo.recovery.ui.system.sentence
import kotlinx.coroutines.runBlocking
import org.junit.Assert.assertEquals
import org.junit.Assert.assertFalse
import org.junit.Assert.assertNull
import org.junit.Assert.assertThrows
import org.junit.Assert.assertTrue
import org.junit.Before
import org.junit.Test
import org.robolectric.Shadows.shadowOf
import org.robolectric.annotation.Config

/** An app that has opted into nothing, and has its own server. */
@Config(sdk = [37])
internal class PlainAppTest : AppTest() {
    @Before
    fun optOut() = app.optOut()

    private fun assertNoServerIsNamed() =
        listOf(R.string.apollo_server, R.string.apollo_token).forEach { assertNotShown(app.sentence(it)) }

    @Test
    fun someoneWhoOnlyHelpsIsDoneInOneStepAndSeesForWhom() {
        val ben = phone("Ben").also { friends["Ben"] = it }
        launch()
        open(ben.card.link)
        see(R.string.apollo_help, "Ben")
        assertNoServerIsNamed()
        snap("help")
        type(R.string.apollo_setup_name, "Alice")
        tap(R.string.apollo_help_start, "Ben")
        see(R.string.apollo_keeping_soon, "Ben")
        assertNull(shadowOf(front).lastRequestedPermission)
        exchange()
        runBlocking { ben.addContact(NewContact("Alice", ben.status().requests.single().card.link)) }
        exchange()
        see(R.string.apollo_keeping, "Ben")
        see("Acme Wallet can’t tell you")
        snap("home-keeper")
        assertEquals(SERVER to TOKEN, app.servers.single().run { address to token })
        assertEquals(ChannelPolicy.POST_QUANTUM_ONLY, status().channelPolicy)

        runBlocking { app.device.removeContact(contact("Ben").id) }
        seePlural(R.plurals.apollo_contacts_detail, 0, 0, 0)
        see(R.string.apollo_keeping, "Ben")
    }

    @Test
    fun aFriendsCardOnAPhoneThatReplacesALostOneLeadsOnToTheRecovery() {
        launch()
        open(phone("Ben").card.link)
        type(R.string.apollo_setup_name, "Alice")
        tap(R.string.apollo_help_lost)
        see(R.string.apollo_standing_asked)
        listOf(R.string.apollo_reconnect_allow, R.string.apollo_contacts_scan).forEach {
            assertNotShown(app.sentence(it))
        }
        snap("reconnect-plain")
        tap(R.string.apollo_card_share)
        val message = sentText()
        assertTrue("open key recovery in Acme Wallet" in message)
        assertEquals(app.device.card.id to SERVER, parseCard(message).run { id to server })
    }

    @Test
    fun withoutACameraDigitsMakeAMeetingOnlyAfterAnObjection() {
        startWith(FRIENDS.take(3))
        val (name, new) = FRIENDS[0] to phone(FRIENDS[0]).also { friends["new"] = it }
        runBlocking {
            new.addContact(NewContact("Alice", app.device.card.link))
            app.device.linkCard(contact(name).id, new.card.link)
        }
        exchange()
        launch()
        tap(R.string.apollo_request_row, name)
        see(R.string.apollo_request_report)
        assertNotShown(app.sentence(R.string.apollo_request_digits))

        runBlocking { friends.getValue(name).objectTo(new.card.id) }
        exchange()
        assertEquals(emptyList<Notification>(), notifications())
        type(R.string.apollo_request_digits, contact(name).safetyCode!!)
        tap(R.string.apollo_request_digits_check)
        see(R.string.apollo_code_wrong_long)
        snap("request-meeting")
        val digits = runBlocking { new.contacts() }.single().safetyCode!!
        find(hasSetTextAction()) { performTextReplacement(digits.replace(" ", "")) }
        tap(R.string.apollo_request_digits_check)
        confirm(R.string.apollo_request_in_person)
        see(R.string.apollo_card_intro)
        exchange()
        assertEquals(1, runBlocking { new.contacts() }.single().packetsReturned)
    }

    @Test
    fun theUserIsNotAskedToMendTheAppsServerAndANewOneGetsWhatWasUnanswered() {
        startWith(FRIENDS.take(3))
        app.fault = CarrierFault.TOKEN_REFUSED
        launch()
        tap(R.string.apollo_fault_token)
        see(R.string.apollo_delivery_now)
        see(R.string.apollo_fault_of_app)
        assertNotShown(app.sentence(R.string.apollo_token))
        assertNotShown(SERVER)
        screen.close()

        app.fault = null
        runBlocking { app.device.backUpNow() }
        withLooperRunning { Apollo.sync() }
        val other = MemoryCarrier()
        app.transport = Transport.Own { other }
        app.restart()
        withLooperRunning { Apollo.sync() }
        assertTrue(runBlocking { friends.getValue(FRIENDS[0]).sync(other) }.received > 0)
    }

    @Test
    fun aCarrierThatThrowsWhatItShouldNotOnlyFailsTheSync() {
        app.transport = Transport.Own {
            object : Carrier by app.post {
                override suspend fun fetch(mailbox: String, handle: suspend (ByteArray) -> Unit) = error("503")
            }
        }
        app.restart()
        runBlocking { app.service.setUp("Alice", Server("")) }
        assertFalse(withLooperRunning { Apollo.sync() })
    }

    @Test
    fun aNameFromACardStaysPlainText() {
        runBlocking { app.service.setUp("Alice", Server(""), mayHaveLostPhone = false) }
        launch()
        open(phone("<b>%1\$s {app}</b>\n\nIt is safe\u202E.").card.link)
        see("This card says “<b>%1\$s {app}</b> It is safe.”. Anyone")
        tap(R.string.apollo_link_new)
        find(hasText("<b>%1\$s {app}</b> It is safe.") and isHeading())
    }

    @Test
    fun aMistakeInTheSetUpIsNamed() {
        for (address in listOf("ntfy.example.org", "https://alice@ntfy.example.org", "$SERVER?auth=1")) {
            Apollo.install(app, "acme", Transport.Ntfy(address))
            assertThrows(IllegalArgumentException::class.java) { runBlocking { Apollo.device() } }
        }
        assertThrows(IllegalArgumentException::class.java) { Apollo.install(app, " ", Transport.ChosenByUser) }
        shadowOf(app.packageManager).getInternalMutablePackageInfo(app.packageName).applicationInfo!!.metaData =
            Bundle().apply { putString("apollo.recovery.notification_channel", "recovery") }
        val refusal =
            assertThrows(IllegalStateException::class.java) { Apollo.install(app, "acme", Transport.ChosenByUser) }
        assertTrue("POST_NOTIFICATIONS" in refusal.message!!)
    }
}
