package apollo.recovery

import java.io.IOException
import java.time.Duration

/** Moves opaque messages between mailboxes. It may lose, repeat and reorder them. */
public interface Carrier {
    /**
     * What tells this carrier from the app's others, such as its server's address. A remote wait belongs to
     * the carrier that took its notice, and a sync through another ends none. Unnamed ones count as one.
     */
    public val carrierName: String? get() = null

    /** Passes each waiting message to [handle]. One that [handle] throws on should come again. */
    public suspend fun fetch(mailbox: String, handle: suspend (ByteArray) -> Unit)

    /**
     * Returns once the carrier has taken the message. Throws [MailboxRefusedException] if the trouble is
     * with this recipient alone, a [CarrierException] for another known cause, and any other `IOException`
     * for an outage.
     */
    public suspend fun send(mailbox: String, message: ByteArray)

    /**
     * Makes the next fetch start at the oldest message that is still kept. The first sync after a move
     * calls it. A carrier that remembers how far it has read must implement it.
     */
    public suspend fun rewind(mailbox: String) {}

    /** How long the carrier keeps a message, if it knows. Each sync asks, and resends to suit it. */
    public suspend fun retention(): Duration? = null
}

// These are no members of Carrier: `Carrier by inner` would forward them past a wrapper's own fetch and send.

/**
 * A carrier that hands over many messages at once, which is much faster. One that deletes what has been
 * read must be of this kind, or the two copies of a moved device take each other's messages.
 */
public interface BatchCarrier : Carrier {
    /**
     * Passes all waiting messages to [handle], a few hundred at a time, and gets a receipt for each.
     * A batch that [handle] throws on should come again. Never delete a message whose receipt is
     * [Receipt.LEAVE_IN_PLACE]; a cursor may pass it.
     */
    public suspend fun fetchBatches(mailbox: String, handle: suspend (List<ByteArray>) -> List<Receipt>)
}

/** A carrier that addresses people, or that can wake a phone. A sync sends through this [send] alone. */
public interface AddressingCarrier : Carrier {
    /** As the other `send`, with the contact whom the message is for, and whether it is urgent. */
    public suspend fun send(message: OutgoingMessage)
}

/** Messages stored in one transaction. */
internal const val RECEIVE_BATCH: Int = 256

/** A carrier has failed, and knows why. A sync puts the [fault] into the device's status. */
public open class CarrierException(
    public val fault: CarrierFault,
    message: String = describeCarrierFault(fault)
) : IOException(message)

/** One recipient cannot be served. Her message comes back later, and a sync sends the rest before it throws. */
public class MailboxRefusedException(message: String) :
    CarrierException(CarrierFault.RECIPIENT_REFUSED, message)

/** Why a carrier threw this. Anything but a [CarrierException] or a bad certificate is an outage. */
public val IOException.carrierFault: CarrierFault
    get() = when (this) {
        is CarrierException -> fault
        is UntrustedCertificateException -> CarrierFault.UNTRUSTED_CERTIFICATE
        else -> CarrierFault.UNREACHABLE
    }
