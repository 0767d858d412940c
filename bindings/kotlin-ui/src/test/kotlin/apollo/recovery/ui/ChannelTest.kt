package apollo.recovery.ui

import androidx.compose.ui.test.hasText
import androidx.compose.ui.test.isOn
import apollo.recovery.ChannelPolicy
import apollo.recovery.ContactChannel
import apollo.recovery.ui.system.Server
import apollo.recovery.ui.system.WrappedFile
import apollo.recovery.ui.system.sentence
import java.io.File
import java.time.Duration
import java.util.Base64
import kotlinx.coroutines.runBlocking
import org.junit.Assert.assertEquals
import org.junit.Test

internal class ChannelTest : AppTest() {
    @Test
    fun aNewDeviceIsPostQuantumOnlyUntilItsUserSaysOtherwise() {
        startWith(FRIENDS.take(3))
        launch()
        tap(R.string.apollo_channel_title)
        find(hasText(app.sentence(R.string.apollo_channel_only)) and isOn())
        find(hasText("Savings") and hasText(app.sentence(R.string.apollo_protection_post_quantum)))
        find(hasText(FRIENDS[0]) and hasText(app.sentence(R.string.apollo_channel_post_quantum)))
        confirm(app.sentence(R.string.apollo_channel_only), app.sentence(R.string.apollo_channel_turn_off))
        see(R.string.apollo_channel_off_detail)
        restartProcess()
        see(R.string.apollo_channel_off_detail)
        assertEquals(ChannelPolicy.COMPATIBLE, status().channelPolicy)

        val archive = File(folder.root, "archive")
        val key = runBlocking { app.device.exportArchive(archive) }
        screen.close()
        app.restart(wipe = true)
        runBlocking { archive.inputStream().use { app.service.moveIn(it, key, Server(SERVER)) } }
        launch()
        see(R.string.apollo_channel_off)
    }

    @Test
    fun aDeviceOfTheFirstReleaseIsSwitchedOnAndToldWhoMustUpdate() {
        val frozen = generateSequence(File("").absoluteFile) { it.parentFile }
            .map { File(it, "core/tests/fixtures/v1") }.first { it.exists() }
        File(frozen, "owner.sqlite").copyTo(app.store)
        WrappedFile(
            File(app.noBackupFilesDir, "apollo.key"),
            "apollo-store"
        ).write(File(frozen, "store.key").readBytes())
        runBlocking {
            app.service.start()
            app.device.receiveMany(
                File(frozen, "owner.messages").readLines().map(Base64.getDecoder()::decode)
            )
        }
        assertEquals(ChannelPolicy.POST_QUANTUM_ONLY, status().channelPolicy)
        assertEquals(false to Duration.ZERO, status().servers.run { allowsOthers to waitLength })
        val behind = runBlocking { app.device.contacts() }.filter { it.channel == ContactChannel.MUST_UPDATE }
        launch()
        see(R.string.apollo_advice_rotate_later, status().vaults.first().label)
        tap(R.string.apollo_advice_update, behind.size)
        see(R.string.apollo_protection_classical)
        snap("quantum")
        tap(behind.first().name)
        tap(R.string.apollo_channel_remind)
        assertEquals(app.sentence(R.string.apollo_channel_reminder), sentText())
    }
}
