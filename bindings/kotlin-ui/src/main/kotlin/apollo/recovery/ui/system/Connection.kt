package apollo.recovery.ui.system

import apollo.recovery.ApolloDevice
import apollo.recovery.ApolloException
import apollo.recovery.Carrier
import apollo.recovery.NtfyCarrier
import apollo.recovery.ui.Transport
import java.io.File

internal fun ntfyCarrier(server: Server, cursor: File): Carrier =
    NtfyCarrier(server.address, cursor, server.token.ifEmpty { null })

/** The one carrier. It is kept between syncs, since it remembers how long its server has asked it to wait. */
internal class Connection(
    private val transport: Transport,
    private val files: DeviceFiles,
    private val ntfy: (Server, cursor: File) -> Carrier
) {
    private var kept: Carrier? = null

    /** Lazy, since it loads the native library, which `install` must not. */
    private val isAppsServerValid: Boolean by lazy {
        transport !is Transport.Ntfy || NtfyCarrier.isServerAddress(transport.address)
    }

    fun reset() {
        kept = null
    }

    fun checkAppsServer(): Unit = require(isAppsServerValid) {
        "The server's address must look like https://ntfy.example.org, with no user name and no query."
    }

    /** The user's choice, which counts only if the app leaves it to her. */
    fun choose(server: Server) {
        if (transport != Transport.ChosenByUser) return
        reset()
        files.writeServer(server)
    }

    /** The device's invitation must name its server before the first sync does. */
    suspend fun tell(device: ApolloDevice) {
        val address = when (transport) {
            is Transport.Own -> return
            is Transport.Ntfy -> transport.address
            Transport.ChosenByUser -> files.preferences.server
        }
        try {
            if (NtfyCarrier.isServerAddress(address)) device.setServer(address)
        } catch (_: ApolloException.SystemFailure) {
            // A full disk must not keep the user from her vaults. The next sync tells it too.
        }
    }

    /** Null while the user has set no server. */
    suspend fun carrier(device: ApolloDevice): Carrier? = kept ?: when (transport) {
        is Transport.Own -> transport.carrier().also { keepAppsCarrier(it, Server(""), device) }

        is Transport.Ntfy -> ntfy(Server(transport.address, transport.token), files.cursor)
            .also { keepAppsCarrier(it, Server(transport.address), device) }

        Transport.ChosenByUser -> usersCarrier()
    }

    /** An update of the app may bring another server, which lacks what was sent to the earlier one. */
    private suspend fun keepAppsCarrier(carrier: Carrier, server: Server, device: ApolloDevice) {
        if (files.preferences.server != server.address) {
            if (device.status().retired == null) device.resendNow()
            files.writeServer(server)
        }
        kept = carrier
    }

    private fun usersCarrier(): Carrier? {
        val server = files.readServer().takeIf { it.address.isNotEmpty() } ?: return null
        val isTokenMissing = files.hasToken && server.token.isEmpty()
        return ntfy(server, files.cursor).also { if (!isTokenMissing) kept = it }
    }
}
