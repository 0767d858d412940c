import ApolloRecovery
import Foundation

@available(iOS 17, macOS 14, *)
extension Date {
    var inWords: String { formatted(date: .abbreviated, time: .omitted) }

    var inWordsWithTime: String { formatted(date: .abbreviated, time: .shortened) }
}

@available(iOS 17, macOS 14, *)
extension Snapshot {
    func name(of id: Int64?) -> String {
        contact(id)?.name ?? removed.first { $0.id == id }.map { localized("contact.nameRemoved", $0.name) }
            ?? localized("contact.aRemovedContact")
    }

    func names(of ids: [Int64]) -> String {
        listed(ids.map(name))
    }

    /// Everyone for whom this phone keeps a packet, removed contacts too.
    var helped: [Row] {
        func keeps(_ devices: [LinkedDevice]) -> Bool { devices.contains { $0.generationsHeld > 0 } }
        return contacts.filter { keeps($0.devices) }.map {
            Row(title: $0.name, symbol: .person, route: .contact(id: $0.id))
        }
            + removed.filter { keeps($0.devices) }.map {
                Row(
                    title: $0.name, detail: $0.standing, symbol: .person,
                    route: .page(.removedContact(id: $0.id)))
            }
    }

    func standing(of contact: Contact) -> String {
        if contact.channel == .mustUpdate { return contact.channel.row.title }
        if contact.isSilent { return localized("contact.noAnswerForTwoMonths") }
        guard contact.holdsPacket else { return localized("contact.waitingForTheirPhone") }
        return isCountingPackets ? localized("contact.upToDate") : localized("contact.connected")
    }
}

@available(iOS 17, macOS 14, *)
extension RemovedContact {
    var standing: String { localized("contact.removedOnAndKeptUntil", removedAt.inWords, keptUntil.inWords) }
}

@available(iOS 17, macOS 14, *)
extension Snapshot {
    var invitation: String { sentences(localized("contact.letsHelpEachOther"), howToOpen) }

    /// From a new phone. It asks for a call, since a message like this is also what a thief would send.
    var reconnectionInvitation: String {
        sentences(localized("contact.iHaveANewPhone"), howToOpen)
    }

    /// Most messengers show the link as plain text, which cannot be tapped.
    private var howToOpen: String {
        localized("contact.copyMessagePaste", appName, status.servers.invitation)
    }
}

@available(iOS 17, macOS 14, *)
extension ContactsAccess {
    var note: String? {
        switch self {
        case .notAsked, .full, .notOffered: nil
        case .limited:
            localized("contact.onlyContactsSharedApp")
        case .denied:
            localized("contact.accessContactsOffSettings")
        }
    }
}
