package apollo.recovery.ui

import apollo.recovery.Carrier
import apollo.recovery.ui.system.isToken

/** How messages reach the user's contacts. On ntfy, each of them may use another server. */
public sealed interface Transport {
    /** An ntfy server of the app's, such as `https://ntfy.example.org`. A bad address throws at first use. */
    public class Ntfy(internal val address: String, internal val token: String = "") : Transport {
        init {
            require(isToken(token)) { "The server's token cannot stand in an HTTP header." }
        }
    }

    /**
     * The app's own service. [carrier] is called off the main thread, and what it returns is kept.
     * The screens then have no settings for servers.
     */
    public class Own(internal val carrier: () -> Carrier) : Transport

    /** The screens ask the user for an ntfy server. */
    public data object ChosenByUser : Transport
}
