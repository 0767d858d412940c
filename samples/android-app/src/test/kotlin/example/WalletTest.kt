package example

import androidx.compose.ui.semantics.SemanticsNode
import androidx.compose.ui.semantics.SemanticsProperties
import androidx.compose.ui.semantics.getOrNull
import androidx.compose.ui.test.SemanticsMatcher
import androidx.compose.ui.test.hasText
import androidx.compose.ui.test.junit4.v2.createEmptyComposeRule
import apollo.recovery.ApolloDevice
import apollo.recovery.Card
import apollo.recovery.Carrier
import apollo.recovery.Confirmation
import apollo.recovery.NewContact
import apollo.recovery.NtfyCarrier
import apollo.recovery.generateStoreKey
import apollo.recovery.parseCard
import apollo.recovery.ui.Apollo
import java.io.File
import java.time.Duration
import kotlinx.coroutines.runBlocking
import org.junit.Rule
import org.junit.Test
import org.junit.rules.TemporaryFolder
import org.junit.runner.RunWith
import org.robolectric.RobolectricTestRunner
import org.robolectric.annotation.Config

private const val SEED = "orbit velvet harbor tennis"

/** Alice and Ben use this app, through its screens and a real server. Chiara and Dev are bare devices. */
@RunWith(RobolectricTestRunner::class)
@Config(sdk = [28], qualifiers = "w393dp-h852dp")
class WalletTest {
    @get:Rule val compose = createEmptyComposeRule()

    @get:Rule val folder = TemporaryFolder()

    private val finger = Finger(compose)
    private val phones by lazy { Phones(folder.newFolder()) }
    private val others = mutableMapOf<ApolloDevice, Carrier>()

    private fun on(phone: String, use: Finger.() -> Unit) {
        phones.pickUp(phone)
        finger.use()
        finger.leave()
    }

    private fun letMessagesFlow(alice: String) = repeat(5) {
        for (phone in listOf(alice, "Ben")) on(phone) { phones.sync() }
        runBlocking { others.forEach { (device, carrier) -> device.sync(carrier) } }
    }

    private fun backUp() {
        var invitation = ""
        on("old") {
            openApp()
            see("Not backed up")
            type("Seed words", SEED)
            call("Back up") {
                tap("Turn on key recovery")
                type("Your name", "Alice")
                tap("Turn on", "Back up the key")
                invitation = send("Send my card")
                tap("Back", "Return to the app")
            }
            see("Not backed up yet")
        }
        on("Ben") {
            share(invitation)
            type("Your name", "Ben")
            tap("Keep a piece for Alice")
            see("You will keep a piece of a backup for Alice")
        }
        for (name in listOf("Chiara", "Dev")) {
            val device =
                runBlocking { ApolloDevice.create(File(folder.root, name), generateStoreKey(), name) }
            runBlocking { device.addContact(NewContact("Alice", parseCard(invitation).link)) }
            others[device] = NtfyCarrier(phones.server, File(folder.root, "$name.cursor"))
        }
        letMessagesFlow("old")
        on("old") {
            openApp()
            enter("Not backed up yet")
            for (name in listOf("Ben", "Chiara", "Dev")) {
                tap("“$name” wants to connect", "Someone new")
                see("Safety code")
                tap("Back")
            }
            tap("Trustees", "Ben", "Chiara", "Dev")
            see("Recovery takes any 2 of your 3 trustees.")
            tap("Back up")
            see("Backing up")
        }
        letMessagesFlow("old")
        on("old") {
            openApp()
            see("Backed up")
        }
    }

    private fun benApprovesByACall(request: String) {
        var (answer, code) = "" to ""
        on("Ben") {
            share(request)
            tap("It’s Alice’s new phone")
            see("Help Alice get their keys back")
            answer = send("They see no code?")
        }
        on("new") {
            share(answer)
            tap("Someone new")
            see("More about this contact")
        }
        letMessagesFlow("new")
        on("new") {
            openApp()
            enter("Nothing of yours is backed up")
            tap("Show code")
            val digits = { node: SemanticsNode ->
                node.config.getOrNull(SemanticsProperties.Text)?.joinToString().orEmpty()
            }
            see(SemanticsMatcher("a code") { Regex("\\d{3} \\d{3}").matches(digits(it)) }) {
                code =
                    digits(fetchSemanticsNode())
            }
        }
        on("Ben") {
            openApp()
            enter("A contact may need your help")
            tap("Is this really Alice?", "I made the call, and I’m sure it is Alice")
            type("Their code", code)
            tap("Approve")
            see(hasText("Approved.", substring = true))
        }
    }

    private fun chiaraApprovesInPerson(card: Card) = runBlocking {
        val chiara = others.keys.first()
        phones.pickUp("new")
        Apollo.device()!!.addContact(NewContact("Chiara", chiara.card.link))
        chiara.linkCard(chiara.contacts().single().id, card.link)
        chiara.approve(card.id, Confirmation.IN_PERSON)
    }

    @Test
    fun sheBacksUpAFriendApprovesHerNewPhoneAndSheRecovers() {
        backUp()
        var request = ""
        on("new") {
            openApp()
            enter("Restore")
            tap("Turn on key recovery")
            type("Your name", "Alice")
            tap("Turn on", "Recover after a loss")
            request = send("Send my card")
        }
        benApprovesByACall(request)
        chiaraApprovesInPerson(parseCard(request))
        letMessagesFlow("new")
        on("new") {
            openApp()
            enter("Restore")
            see("This phone has no key for this app.")
        }

        // Ben's phone sends its piece once the old phone has had its three days to object.
        phones.lead = Duration.ofHours(73)
        letMessagesFlow("new")
        on("new") {
            openApp()
            call("Restore") {
                tap("Check the recovered key", "Keep this vault")
                unlock("Give the key to the app")
            }
            see(SEED)
        }
    }
}
