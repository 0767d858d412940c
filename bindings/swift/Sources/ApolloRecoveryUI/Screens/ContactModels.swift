import ApolloRecovery
import Observation

/// The list of contacts.
@available(iOS 17, macOS 14, *)
@MainActor @Observable
final class ContactsModel {
    private let app: AppModel
    private var access: ContactsAccess = .full

    var query: String = ""

    init(_ app: AppModel) {
        self.app = app
    }

    var note: String? { access.note }

    var canImport: Bool { app.host.canUseContacts && access != .denied }

    var groups: [RowGroup] {
        guard let snapshot = app.snapshot else { return [] }
        let search: Search = Search(query)
        let contacts: [Contact] = snapshot.contacts.filter {
            search.matches(name: $0.name, number: $0.number)
        }
        let connected: [Row] = contacts.filter { !$0.devices.isEmpty }.map {
            Row(
                title: $0.name, detail: snapshot.standing(of: $0), symbol: .person, route: .contact(id: $0.id)
            )
        }
        let toInvite: [Row] = contacts.filter(\.devices.isEmpty).map {
            Row(title: $0.name, detail: $0.number, symbol: .person, route: .contact(id: $0.id))
        }
        let removed: Row = Row(
            title: localized("contact.recentlyRemoved"),
            detail: localized("common.people", count: snapshot.removed.count),
            symbol: .trash,
            route: .page(.removedContacts))
        return [
            RowGroup(title: localized("contact.connected"), rows: connected),
            RowGroup(
                title: localized("contact.removed"),
                rows: snapshot.removed.contains { search.matches(name: $0.name) } ? [removed] : []),
            RowGroup(title: localized("contact.toInvite"), rows: toInvite),
        ].filter { !$0.rows.isEmpty }
    }

    func load() async {
        access = await app.service.platform.addressBook.access()
    }

    func importAddressBook() async {
        let book: any AddressBook = app.service.platform.addressBook
        if await book.access() == .notAsked { await book.requestAccess() }
        await app.act { try await $0.importPeople(from: book) }
        await load()
    }
}

/// One contact.
@available(iOS 17, macOS 14, *)
@MainActor
struct ContactModel {
    struct Phone: Identifiable, Sendable {
        let id: String
        let title: String
    }

    private let app: AppModel
    private let contact: Contact
    let invitation: String
    let banners: [Row]
    let serverRows: [Row]

    init?(_ app: AppModel, id: Int64) {
        guard let snapshot = app.snapshot, let contact = snapshot.contact(id) else { return nil }
        self.app = app
        self.contact = contact
        invitation = snapshot.isNewPhone ? snapshot.reconnectionInvitation : snapshot.invitation
        let isUnderWay: Bool =
            switch contact.standing {
            case .linked, .approved: true
            case .asked: snapshot.isNewPhone
            case .noCard, .connected, .returned: false
            }
        let standing: Row =
            isUnderWay
            ? Row(title: contact.standing.inWords, symbol: .clock)
            : Row(title: snapshot.standing(of: contact), symbol: contact.holdsPacket ? .check : .clock)
        let objection: Row = Row(
            title: localized("contact.someoneHasPosedAs", contact.name),
            detail: localized("contact.theirPhoneObjectedToCards", count: contact.objectsTo.count),
            symbol: .warning)
        banners = contact.objectsTo.isEmpty ? [standing] : [standing, objection]
        serverRows = snapshot.serverRows(of: contact)
    }

    var name: String { contact.name }

    /// Nil for someone to invite.
    var safetyCode: String? { contact.safetyCode }

    /// Six digits, on a new phone whose card she has linked.
    var callCode: String? { contact.codeToRead }

    var callCodeHelp: String {
        localized("contact.readTheseDigitsDuring", name)
    }

    var safetyCodeHelp: String {
        contact.standing == .linked || contact.standing == .asked
            ? localized("contact.phoneAsksFortyDigits")
            : localized("contact.phoneShowsSameDigits")
    }

    var channel: Row { contact.channel.row }

    var call: CallOffer? { CallOffer(name: name, number: contact.number) }

    var merging: Route { .page(.merge(id: contact.id)) }

    var removalWarning: String {
        contact.devices.isEmpty
            ? localized("contact.phoneKeepsNoBackup", name)
            : localized("contact.removalWarning", name)
    }

    var forgettingWarning: String {
        localized("contact.forgettingWarning", name)
    }

    /// Empty unless there is a choice of which to forget.
    var phones: [Phone] {
        contact.devices.count > 1
            ? contact.devices.map {
                Phone(id: $0.cardId, title: localized("contact.linkedOn", $0.name, $0.linkedAt.inWords))
            } : []
    }

    func forget(_ phone: Phone) async {
        await app.act { try await $0.dropDevice(cardId: phone.id, of: contact.id) }
    }

    func remove() async {
        await app.actAndGoBack { try await $0.removeContact(contact.id) }
    }
}
