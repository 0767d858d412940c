package apollo.recovery.ui.system

import android.content.Context
import apollo.recovery.ApolloDevice
import apollo.recovery.MoveKey
import apollo.recovery.Vault
import java.io.File
import java.io.IOException
import java.io.InputStream
import java.time.Clock

/**
 * All that the library keeps on disk, so not for the main thread. It needs nothing of the app's
 * `Application`, which the backup agent runs without.
 */
internal class DeviceFiles(private val context: Context, private val clock: Clock = Clock.systemUTC()) {
    val folder: File get() = context.noBackupFilesDir
    val cursor: File get() = File(folder, "apollo.cursor")
    val preferences: Preferences = Preferences(context)
    private val store: File get() = File(folder, "apollo.sqlite")
    private val key: StoreKeyFile get() = StoreKeyFile(File(folder, "apollo.key"))
    private val token: WrappedFile get() = WrappedFile(File(folder, "apollo.token"), "apollo-token")

    val hasStore: Boolean get() = store.exists()
    val hasToken: Boolean get() = token.size > 0

    /** A token that cannot be unwrapped is left out. If that lasts, the user is asked for a new one. */
    fun readServer(): Server {
        val secret = try {
            if (hasToken) token.read().wipedAfter { String(it) } else ""
        } catch (failure: Exception) {
            if (!failure.isStorageFailure()) throw failure
            ""
        }
        return Server(preferences.server, secret)
    }

    /** The old token goes first, so that an interruption cannot leave it to be sent to another server. */
    fun writeServer(server: Server) {
        token.delete()
        preferences.server = server.address
        if (server.token.isNotEmpty()) server.token.toByteArray().wipedAfter(token::write)
    }

    suspend fun open(): ApolloDevice? =
        if (hasStore) key.read().wipedAfter { ApolloDevice.open(store, it, clock) } else null

    suspend fun create(name: String, mayHaveLostPhone: Boolean): ApolloDevice {
        val device = key.readOrCreate().wipedAfter { ApolloDevice.create(store, it, name, clock) }
        return device.also { noteNewDevice(isMoved = false, mayHaveLostPhone) }
    }

    /** A device that was open must be opened again afterwards. */
    suspend fun import(archive: File, moveKey: MoveKey): Unit =
        import { ApolloDevice.importArchive(store, it, archive, moveKey, clock) }

    suspend fun import(archive: InputStream, moveKey: MoveKey): Unit =
        import { ApolloDevice.importArchive(store, it, archive, moveKey, clock) }

    suspend fun eraseRetired(): Unit = key.read().wipedAfter { ApolloDevice.eraseRetired(store, it) }

    suspend fun salvage(): List<Vault> = key.read().wipedAfter { ApolloDevice.salvage(store, it) }

    /** Makes room for a new device. The store and its key are kept. */
    fun setStoreAside(withItsKey: Boolean) {
        val prefix = "apollo.aside-${System.currentTimeMillis()}-"
        val parts = folder.listFiles().orEmpty().filter { it.name.startsWith(store.name) }
        // The store goes last, so that no new one can meet its journal.
        for (file in parts.sortedDescending()) {
            val aside = File(folder, prefix + file.name)
            if (!file.renameTo(aside)) throw IOException("the store was not renamed")
        }
        if (withItsKey) key.setAside()
    }

    private inline fun import(withKey: (ByteArray) -> ApolloDevice) {
        key.readOrCreate().wipedAfter(withKey).close()
        noteNewDevice(isMoved = true, mayHaveLostPhone = false)
    }

    /** A moved device brings its user's settings along. */
    private fun noteNewDevice(isMoved: Boolean, mayHaveLostPhone: Boolean) {
        preferences.isDeviceNew = !isMoved
        preferences.hasSetChannel = isMoved
        preferences.mayHaveLostPhone = mayHaveLostPhone
    }
}
