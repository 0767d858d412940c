package apollo.recovery.ui

import android.Manifest
import android.app.Application
import android.content.Context
import android.content.Intent
import android.os.Build
import androidx.activity.result.contract.ActivityResultContract
import androidx.compose.runtime.getValue
import androidx.compose.runtime.mutableStateOf
import androidx.compose.runtime.setValue
import androidx.core.content.edit
import androidx.work.testing.WorkManagerTestInitHelper
import apollo.recovery.BatchCarrier
import apollo.recovery.Carrier
import apollo.recovery.CarrierException
import apollo.recovery.CarrierFault
import apollo.recovery.MemoryCarrier
import apollo.recovery.Receipt
import apollo.recovery.ui.system.RecoveryService
import apollo.recovery.ui.system.Server
import apollo.recovery.ui.system.ServiceState
import apollo.recovery.ui.system.StoreKeyFile
import apollo.recovery.ui.system.isGranted
import apollo.recovery.ui.system.ntfyCarrier
import example.FakeKeystore
import java.io.File
import java.time.Clock
import java.time.Duration
import java.util.concurrent.CopyOnWriteArrayList
import kotlinx.coroutines.CompletableDeferred
import org.robolectric.Shadows.shadowOf

internal val PHONE_DATA = arrayOf(
    Manifest.permission.READ_CONTACTS,
    Manifest.permission.READ_CALL_LOG,
    Manifest.permission.READ_SMS
)

private class Scanner : ActivityResultContract<String, String?>() {
    override fun createIntent(context: Context, input: String) = Intent("scan")

    override fun parseResult(resultCode: Int, intent: Intent?) = intent?.getStringExtra("SCAN_RESULT")
}

/** An app on the real library. Only the Keystore, which Robolectric lacks, and the server are replaced. */
internal open class TestApp : Application() {
    var transport: Transport = Transport.ChosenByUser
    var look by mutableStateOf(Look.LIGHT)
    var calls = emptyList<ContactHistory.Entry>()
    private var hasOptedOut = false
    val post = MemoryCarrier()

    /** From the next [restart] on, it syncs with its server's real address, which must be on loopback. */
    var isServerReal = false
    var time: Clock = Clock.systemUTC()

    @Volatile var fault: CarrierFault? = null

    @Volatile var retention: Duration? = null

    /** The server answers only once this is complete. */
    @Volatile var delay: CompletableDeferred<Unit>? = null
    val keystore = FakeKeystore()

    /** Each server that a carrier was made for. */
    val servers = CopyOnWriteArrayList<Server>()

    override fun onCreate() {
        super.onCreate()
        keystore.install()
        shadowOf(this).grantPermissions("android.permission.HIDE_OVERLAY_WINDOWS")
        allowHibernation(false)
        WorkManagerTestInitHelper.initializeTestWorkManager(this)
        restart()
    }

    open fun ApolloOptions.addOwnParts() {
        scanner = Scanner()
        history = object : ContactHistory {
            override val permissions = listOf(Manifest.permission.READ_CALL_LOG)

            override fun read(context: Context) = if (isGranted(permissions.single())) calls else emptyList()
        }
    }

    /** Becomes an app that has only called [Apollo.install], with a server of its own. */
    fun optOut() {
        val manifest = shadowOf(packageManager).getInternalMutablePackageInfo(packageName)
        manifest.requestedPermissions = emptyArray()
        manifest.applicationInfo!!.metaData = null
        transport = Transport.Ntfy(SERVER, TOKEN)
        hasOptedOut = true
        restart()
    }

    private fun carrier(server: Server): Carrier = object : BatchCarrier by post {
        override suspend fun fetchBatches(mailbox: String, handle: suspend (List<ByteArray>) -> List<Receipt>) {
            delay?.await()
            fault?.let { throw CarrierException(it, "$it") }
            post.fetchBatches(mailbox, handle)
        }

        override suspend fun retention() = retention
    }.also { servers += server }

    fun allowHibernation(isAllowed: Boolean) {
        if (Build.VERSION.SDK_INT < Build.VERSION_CODES.R) return
        shadowOf(packageManager).setAutoRevokeWhitelisted(!isAllowed)
    }

    val service get() = Apollo.service

    val device get() = (service.state.value as ServiceState.Running).device

    val store get() = File(noBackupFilesDir, "apollo.sqlite")

    fun storeKey() = StoreKeyFile(File(noBackupFilesDir, "apollo.key")).read()

    /** Forgets all that is in memory, and with [wipe] all that is on disk. */
    fun restart(wipe: Boolean = false) {
        Apollo.replace(null)
        if (wipe) {
            keystore.wrappingKeys.clear()
            noBackupFilesDir.listFiles()!!.forEach { it.deleteRecursively() }
            for (name in listOf("apollo", "apollo.offers")) {
                getSharedPreferences(name, MODE_PRIVATE).edit(commit = true) { clear() }
            }
        }
        val options = ApolloOptions().apply { clock = time }
        if (!hasOptedOut) options.addOwnParts()
        options.theme = { look.Theme(it) }
        Apollo.replace(
            RecoveryService(this, "acme.example", transport, options) { server, cursor ->
                if (isServerReal) ntfyCarrier(server, cursor) else carrier(server)
            }
        )
    }
}
