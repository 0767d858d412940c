package apollo.recovery.ui.system

import android.content.Context
import android.content.SharedPreferences
import androidx.core.content.edit
import kotlin.properties.ReadWriteProperty
import kotlin.reflect.KProperty

/** What the app remembers beside the store. None of it is secret. It blocks. */
internal class Preferences(private val context: Context) {
    private val file: SharedPreferences get() = context.getSharedPreferences("apollo", Context.MODE_PRIVATE)

    var server: String
        get() = file.getString("server", null).orEmpty()
        set(value) = save { putString("server", value) }

    var notice: MoveNotice?
        get() = file.getString("move-notice", null)?.let(MoveNotice::parse)
        set(value) = save { putString("move-notice", value?.serialize()) }

    /** The backup tool of whose refusal the user was last told. */
    var refusedTransport: String?
        get() = file.getString("refused-transport", null)
        set(value) = save { putString("refused-transport", value) }

    /** When that was, in milliseconds since 1970. */
    var refusalToldAt: Long
        get() = file.getLong("refusal-told-at", 0)
        set(value) = save { putLong("refusal-told-at", value) }

    /** From setting up until the user says that she has lost no phone. */
    var mayHaveLostPhone: Boolean by Flag("may-have-lost-phone")

    /** Whether the app has turned post-quantum-only on for this device, which it does only once. */
    var hasSetChannel: Boolean by Flag("has-set-channel")

    /** From the making of a device until it has the recommended settings. */
    var isDeviceNew: Boolean by Flag("is-device-new")

    /** Whether background work has found the app in standby. An app that is on screen never is. */
    var wasInStandby: Boolean by Flag("was-in-standby")

    // The system ends the process right after a transfer, so the write cannot wait.
    private fun save(change: SharedPreferences.Editor.() -> Unit): Unit = file.edit(commit = true, change)

    private inner class Flag(private val name: String) : ReadWriteProperty<Any, Boolean> {
        override fun getValue(thisRef: Any, property: KProperty<*>): Boolean = file.getBoolean(name, false)

        override fun setValue(thisRef: Any, property: KProperty<*>, value: Boolean): Unit =
            save { putBoolean(name, value) }
    }
}
