package apollo.recovery.ui.system

import android.app.Application
import android.util.Log
import apollo.recovery.ApolloDevice
import apollo.recovery.ApolloException
import apollo.recovery.Card
import apollo.recovery.Carrier
import apollo.recovery.ChannelPolicy
import apollo.recovery.MoveKey
import apollo.recovery.NewContact
import apollo.recovery.Vault
import apollo.recovery.appLocation
import apollo.recovery.ui.ApolloOptions
import apollo.recovery.ui.Transport
import java.io.File
import java.io.IOException
import java.io.InputStream
import java.time.Duration
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.NonCancellable
import kotlinx.coroutines.SupervisorJob
import kotlinx.coroutines.cancel
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.ensureActive
import kotlinx.coroutines.flow.MutableStateFlow
import kotlinx.coroutines.flow.StateFlow
import kotlinx.coroutines.flow.update
import kotlinx.coroutines.launch
import kotlinx.coroutines.sync.Mutex
import kotlinx.coroutines.sync.withLock
import kotlinx.coroutines.withContext

internal sealed interface ServiceState {
    data object Starting : ServiceState

    data object NotSetUp : ServiceState

    /** The store or its key cannot be read. Both are left alone. A damaged store may have intact vaults. */
    data class Failed(val isDamaged: Boolean) : ServiceState

    data class Running(val device: ApolloDevice, val settings: PhoneSettings) : ServiceState
}

/** What the screens need to know beside the device's own status. */
internal data class PhoneSettings(
    /** Empty if none is set, or the app has its own carrier. */
    val server: String,
    val hasCarrier: Boolean,
    val hasToken: Boolean,
    val mayHaveLostPhone: Boolean,
    val obstacles: List<Obstacle>,
    val offers: List<Offer>
)

private enum class SyncOutcome { DONE, UNFINISHED, FAILED }

/** The phone's one device, shared by the screens and the background work. */
internal class RecoveryService(
    val app: Application,
    val appId: String,
    transport: Transport,
    val options: ApolloOptions,
    ntfy: (Server, cursor: File) -> Carrier = ::ntfyCarrier
) {
    private val mutableState: MutableStateFlow<ServiceState> = MutableStateFlow(ServiceState.Starting)
    private val mutableNotice: MutableStateFlow<MoveNotice?> = MutableStateFlow(null)
    private val changing: Mutex = Mutex()
    private val syncing: Mutex = Mutex()
    private val notifier: Notifier = Notifier(app)
    private val files: DeviceFiles = DeviceFiles(app, options.clock)
    private val preferences: Preferences = files.preferences
    private val offers: Offers = Offers(app)
    private val connection: Connection = Connection(transport, files, ntfy)

    /** Whether the user chooses the server. Otherwise no screen asks for it. */
    val isServerHers: Boolean = transport == Transport.ChosenByUser

    /** Whether messages travel through ntfy, where contacts may have other servers. */
    val hasServers: Boolean = transport !is Transport.Own

    /** For work that must outlive the screen that began it. */
    val background: CoroutineScope = CoroutineScope(SupervisorJob() + Dispatchers.IO)

    val state: StateFlow<ServiceState> = mutableState
    val notice: StateFlow<MoveNotice?> = mutableNotice
    val device: ApolloDevice? get() = (state.value as? ServiceState.Running)?.device

    fun openDevice(): ApolloDevice = device ?: throw ApolloException.Closed("the device is not open")

    fun close() {
        background.cancel()
        device?.close()
    }

    suspend fun start(): Unit = exclusively {
        connection.checkAppsServer()
        val hasArrived = !SystemTransfer.isUnderWay && SystemTransfer(app, files).finish()
        if (hasArrived || device == null) connect(files::open)
    }

    /** A [friend] becomes the first contact. */
    suspend fun setUp(name: String, server: Server, friend: Card? = null, mayHaveLostPhone: Boolean = true): Unit =
        exclusively {
            if (device != null) return@exclusively
            connection.choose(server)
            connect { files.create(name, mayHaveLostPhone) }
            if (friend == null) return@exclusively
            device?.addContact(NewContact(friend.name, friend.invitationOrLink))
            syncSoon()
        }

    suspend fun setServer(server: Server): Unit = exclusively {
        val device = device ?: return@exclusively
        connection.choose(server)
        connection.tell(device)
        device.resendNow()
    }

    suspend fun leaveRecovery(): Unit = exclusively { preferences.mayHaveLostPhone = false }

    /** The app wants a secret backed up under [label]. [holder] finds the vault that has it now. */
    suspend fun noteOffer(label: String, holder: suspend (ApolloDevice) -> String?): Unit = exclusively {
        val vault = try {
            device?.let { holder(it) }
        } catch (_: ApolloException) {
            null
        }
        offers.note(label, vault)
    }

    suspend fun forgetOffer(label: String): Unit = exclusively { offers.forget(label) }

    /** Reads the phone's settings again, as after a visit to them. */
    suspend fun refresh(): Unit = exclusively {}

    /** Replaces this phone's device, if it holds nothing, by an old phone's. Without a [server], it keeps that one's. */
    suspend fun moveIn(archive: InputStream, key: MoveKey, server: Server): Unit = exclusively {
        files.import(archive, key)
        if (server.address != preferences.server) connection.choose(server)
        preferences.notice = MoveNotice(MoveNotice.Outcome.ARRIVED)
        connect(files::open)
        if (server.address.isEmpty()) device?.status()?.servers?.own?.let { connection.choose(Server(it)) }
        syncSoon()
    }

    suspend fun dismissNotice(): Unit = exclusively { preferences.notice = null }

    suspend fun eraseRetired(): Unit = exclusively {
        device?.close()
        try {
            files.eraseRetired()
            preferences.notice = null
        } finally {
            connect(files::open)
        }
    }

    suspend fun salvage(): List<Vault> = exclusively { files.salvage() }

    /** Makes room for a new device, unless the store opens after all, or turns out to have keys to rescue. */
    suspend fun startAgain(): Unit = exclusively {
        val failure = state.value as? ServiceState.Failed ?: return@exclusively
        if (!failure.isDamaged && files.hasStore) connect(files::open)
        if (state.value != failure) return@exclusively
        files.setStoreAside(withItsKey = !failure.isDamaged)
        connect(files::open)
    }

    /** For damage that shows only after the store has opened. */
    suspend fun giveUp(failure: ApolloException): Unit = exclusively { connect { throw failure } }

    /** For when a move has put another device in the place of [replaced]. */
    suspend fun reopen(replaced: ApolloDevice): Unit = exclusively { if (device === replaced) connect(files::open) }

    fun syncSoon(): Unit = SyncWorker.soon(app)

    /** Syncs now, whether or not the user stays. The job covers a lost network or a process that is ended. */
    fun sendUrgently() {
        SyncWorker.urgently(app)
        background.launch { sync() }
    }

    /** One exchange with the server. False if it should be tried again. */
    suspend fun sync(): Boolean = withContext(Dispatchers.IO) {
        start()
        val device = device ?: return@withContext state.value !is ServiceState.Failed
        try {
            var outcome: SyncOutcome
            do {
                outcome = exchange(device)
                notifier.showNews(device)
            } while (outcome == SyncOutcome.UNFINISHED)
            outcome == SyncOutcome.DONE
        } catch (_: ApolloException.DeviceReplaced) {
            reopen(device)
            false
        } catch (_: ApolloException) {
            false
        }
    }

    private suspend fun exchange(device: ApolloDevice): SyncOutcome = try {
        // A sync that had waited its turn with an earlier carrier would move the device back to that server.
        val result = syncing.withLock { exclusively { connection.carrier(device) }?.let { device.sync(it) } }
        result?.nextWake?.let { SyncWorker.wakeAfter(app, Duration.between(options.clock.instant(), it)) }
        if (result?.isUnfinished == true) SyncOutcome.UNFINISHED else SyncOutcome.DONE
    } catch (_: IOException) {
        SyncOutcome.FAILED
    } catch (failure: Exception) {
        currentCoroutineContext().ensureActive()
        if (failure is ApolloException) throw failure
        // A fault of the app's carrier must not end the app at every sync. Its message could hold a token.
        Log.e("Apollo", "A sync ended with ${failure.javaClass.name}. A carrier must throw IOException.")
        SyncOutcome.FAILED
    }

    private suspend fun prepare(device: ApolloDevice): Unit = runCatching {
        protect(device)
        connection.tell(device)
    }.onFailure { device.close() }.getOrThrow()

    /** Once for a new device or an earlier release's, before it can send anything. */
    private suspend fun protect(device: ApolloDevice) {
        if (preferences.hasSetChannel) return
        when {
            device.status().retired != null -> Unit
            preferences.isDeviceNew -> device.useRecommendedSettings()
            else -> device.setChannelPolicy(ChannelPolicy.POST_QUANTUM_ONLY)
        }
        preferences.hasSetChannel = true
        preferences.isDeviceNew = false
    }

    private fun settings(): PhoneSettings = PhoneSettings(
        preferences.server,
        hasCarrier = !isServerHers || preferences.server.isNotEmpty(),
        files.hasToken,
        preferences.mayHaveLostPhone,
        app.obstacles(),
        offers.all { appLocation(appId, it) }
    )

    private fun publish() {
        mutableNotice.value = preferences.notice
        mutableState.update { if (it is ServiceState.Running) it.copy(settings = settings()) else it }
    }

    /** Once begun, [work] runs to its end, so that the state always matches the disk. */
    private suspend fun <T> exclusively(work: suspend () -> T): T = withContext(Dispatchers.IO) {
        changing.withLock { withContext(NonCancellable) { work().also { publish() } } }
    }

    private suspend fun connect(open: suspend () -> ApolloDevice?) {
        val previous = device
        connection.reset()
        mutableState.value = try {
            open()?.also { prepare(it) }?.let { ServiceState.Running(it, settings()) }
                ?: ServiceState.NotSetUp
        } catch (_: ApolloException.NoDevice) {
            ServiceState.NotSetUp
        } catch (failure: Exception) {
            if (failure is ApolloException.InvalidInput || !failure.isStorageFailure()) throw failure
            ServiceState.Failed(isDamaged = failure is ApolloException.DamagedStore)
        }
        previous?.close()
        // Android's backup can bring the preferences to a phone that has no store.
        val saysArrived = preferences.notice?.outcome == MoveNotice.Outcome.ARRIVED
        if (saysArrived && state.value == ServiceState.NotSetUp) preferences.notice = null
        if (device != null) SyncWorker.keepPolling(app)
    }
}
