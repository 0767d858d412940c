package apollo.recovery.ui

import android.content.Intent
import androidx.compose.ui.semantics.SemanticsProperties
import androidx.compose.ui.semantics.getOrNull
import androidx.compose.ui.test.hasClickAction
import androidx.compose.ui.test.hasContentDescription
import androidx.compose.ui.test.hasSetTextAction
import androidx.compose.ui.test.hasText
import androidx.compose.ui.test.performTextInput
import apollo.recovery.CodeCheck
import apollo.recovery.Confirmation
import apollo.recovery.NewContact
import apollo.recovery.Standing
import apollo.recovery.parseCard
import apollo.recovery.ui.parts.inWords
import apollo.recovery.ui.system.Person
import apollo.recovery.ui.system.Server
import apollo.recovery.ui.system.countedSentence
import apollo.recovery.ui.system.sentence
import kotlinx.coroutines.runBlocking
import org.junit.Assert.assertEquals
import org.junit.Assert.assertTrue
import org.junit.Test
import org.robolectric.Shadows.shadowOf

internal class ReconnectTest : AppTest() {
    private val amara = FRIENDS[0]
    private val ben = FRIENDS[1]

    private fun linkOnTheirPhone(name: String) = runBlocking {
        friends.getValue(name).run { linkCard(contacts().single().id, app.device.card.link) }
    }

    private fun namesInOrder() = compose.onAllNodes(hasClickAction()).fetchSemanticsNodes()
        .mapNotNull { it.config.getOrNull(SemanticsProperties.Text)?.first()?.text }
        .filter { it in FRIENDS + ACQUAINTANCES }

    @Test
    fun aNewPhoneSaysWhomToCallAndLeadsThroughEachCallToTheVault() {
        // With all six needed, some part is sure to open before the last of them.
        val trustees = FRIENDS.drop(1) + ACQUAINTANCES
        runBlocking { app.service.setUp("Alice", Server(SERVER)) }
        backUpWith(trustees + amara, trustees = trustees.size, threshold = 100)
        app.restart(wipe = true)
        seedProviders()
        runBlocking { app.service.setUp("Alice", Server(SERVER)) }
        launch()
        see(R.string.apollo_reconnect_allow)
        snap("reconnect-denied")
        shadowOf(app).grantPermissions(*PHONE_DATA)
        screen.pause().resume()
        find(hasText(amara) and hasText(app.sentence(R.string.apollo_reason_favourite), substring = true))
        snap("reconnect")
        assertEquals(listOf(amara, ben), namesInOrder().take(2))

        press(R.string.apollo_call, amara)
        val call = shadowOf(front).nextStartedActivity
        assertEquals(Intent.ACTION_DIAL to "+12025550100", call.action to call.data!!.schemeSpecificPart)
        press(R.string.apollo_reconnect_invite, amara)
        assertEquals(app.device.card.id to SERVER, parseCard(sentText()).run { id to server })
        tap(amara)
        see(R.string.apollo_with_swap, amara)
        snap("reconnect-start")
        open(friends.getValue(amara).card.link)
        see(R.string.apollo_link_as_first, amara)
        snap("reconnect-link")
        tap(R.string.apollo_link_as_first, amara)
        see(R.string.apollo_with_swap_half, amara)
        linkOnTheirPhone(amara)
        exchange()
        val code = contact(amara).callCode!!
        back()
        see(R.string.apollo_standing_linked)
        snap("reconnect-linked")
        tap(R.string.apollo_reconnect_code)
        see(code.chunked(3).joinToString(" "))
        snap("call-code")
        assertEquals(
            CodeCheck.Right,
            runBlocking {
                friends.getValue(amara).approveWithCode(app.device.card.id, code)
            }
        )
        exchange()
        see(
            R.string.apollo_with_approved_detail,
            (contact(amara).standing as Standing.Approved).releasesAt.inWords(true)
        )
        snap("reconnect-approved")
        tap(R.string.apollo_with_next)
        see(app.countedSentence(R.plurals.apollo_recovery_waiting, 1, 1))

        var hasSeenPart = false
        for (name in trustees) {
            runBlocking { app.device.linkCard(contact(name).id, friends.getValue(name).card.link) }
            linkOnTheirPhone(name)
            runBlocking { friends.getValue(name).approve(app.device.card.id, Confirmation.IN_PERSON) }
            exchange()
            if (status().found.isNotEmpty()) break
            if (name == ben) see(app.countedSentence(R.plurals.apollo_recovery_returned, 1, 1))
            if (!status().recovery.partOpened) continue
            see(R.string.apollo_recovery_part_detail)
            assertNotified(R.string.apollo_notify_part)
            snap("reconnect-progress")
            hasSeenPart = true
        }
        assertTrue(hasSeenPart)
        see(R.string.apollo_found)
        snap("reconnect-found")
        tap(R.string.apollo_recovery_answers)
        see(R.string.apollo_recovery_approved)
        see(ben)
        back()
        tap(R.string.apollo_found)
        tap(R.string.apollo_found_accept)
        see(R.string.apollo_section_vaults)
    }

    @Test
    fun everyListOfAThousandPeopleCanBeSearched() {
        startWith(FRIENDS.take(3))
        val crowd = List(1_000) { NewContact("Person $it", number = "+1303555%04d".format(it)) }
        val zoe = NewContact("Zoë Müller", phone("Zoë").card.link, "+41 44 668 18 00")
        runBlocking { app.device.importContacts(crowd + zoe) }
        launch()

        fun search(query: String) {
            press(R.string.apollo_search)
            find(hasContentDescription(app.sentence(R.string.apollo_search_hint))) { performTextInput(query) }
            awaitGone("Person 0")
            see(zoe.name)
            assertNotShown("Person")
            assertNotShown(amara)
        }
        val lists =
            listOf(
                R.string.apollo_contacts,
                R.string.apollo_recovery,
                R.string.apollo_trustees,
                R.string.apollo_channel_title
            )
        for ((list, query) in lists.zip(listOf("muller zoe", "٦٦٨ 18", "ZOË", "müll"))) {
            tap(list)
            search(query)
            back()
        }
        open(phone("Zoe").card.link)
        see(R.string.apollo_link_known)
        assertTrue(compose.onAllNodes(hasText("Person", substring = true)).fetchSemanticsNodes().size < 30)
        search("zoe m")
        snap("search")
        find(hasSetTextAction()) { performTextInput("x") }
        see(R.string.apollo_search_nobody)
        back()
        tap(R.string.apollo_contacts)
        tap(ben)
        tap(R.string.apollo_merge)
        search("4144")
    }
}
