import ApolloRecovery
import Observation

/// A card that was opened, scanned or sent to us, and the question of whose it is.
@available(iOS 17, macOS 14, *)
@MainActor @Observable
final class LinkModel {
    struct Owner: Identifiable, Sendable {
        let id: Int64
        let row: Row
    }

    private let app: AppModel
    /// Nil if the link is not a card.
    private let card: Card?
    private var match: CardMatch?

    var query: String = ""

    init(_ app: AppModel, link: String) {
        self.app = app
        card = try? parseCard(link: link)
    }

    var banner: Row { obstacle ?? question }

    var warnings: [Row] {
        guard isUsable, let card, let snapshot = app.snapshot else { return [] }
        let objectors: [Int64] =
            snapshot.request(card.id)?.objectedBy
            ?? snapshot.contacts.filter { $0.objectsTo.contains(card.id) }.map(\.id)
        return objectors.map {
            Row(
                title: localized("card.objected", snapshot.name(of: $0)),
                detail: localized("card.someoneMayPosingGo"), symbol: .warning)
        }
    }

    var damage: Row? { card?.hasDamagedServer == true && app.host.usesNtfy ? .damagedInvitation : nil }

    /// For the invitation of a card that is linked already. That is how two phones find each other once both
    /// servers have gone. Anyone could have written the address, so it too waits for the user's word.
    var relocations: [Choice] {
        guard let card, let server = card.server, let match, match.isLinked, !match.isRemoved,
            let snapshot = app.snapshot, snapshot.usesNtfy, snapshot.status.retired == nil,
            server != snapshot.contact(match.contact)?.server || snapshot.request(card.id) != nil
        else { return [] }
        return [
            Choice(title: localized("card.lookForThemOn", match.name, server)) {
                await self.connect { try await $0.linkCard(card.invitationOrLink, to: match.contact) }
            }
        ]
    }

    var isUsable: Bool { obstacle == nil }

    /// For a card that arrived by itself, and bears the name of someone close.
    var call: CallOffer? {
        card.flatMap { app.snapshot?.call(about: $0.id) }.flatMap {
            CallOffer(name: $0.name, number: $0.number)
        }
    }

    var canIgnore: Bool { card.flatMap { app.snapshot?.request($0.id) } != nil }

    /// The contact whose card it is, or whose name it bears.
    var likelyOwner: Owner? { match.flatMap { match in everyone.first { $0.id == match.contact } } }

    /// Nil for a removed contact's card, since adding it would only restore her.
    var newContactLabel: String? {
        match.map { $0.isLinked ? nil : localized("card.someoneElseWithThisName") }
            ?? localized("card.someoneNew")
    }

    /// The rest. Those whose name is like the card's come first.
    var owners: [Owner] {
        guard let name = card?.name.folded else { return [] }
        let search: Search = Search(query)
        let others: [Owner] = everyone.filter {
            $0.id != match?.contact
                && search.matches(name: $0.row.title, number: app.snapshot?.contact($0.id)?.number ?? "")
        }
        let byLikeness: [Bool: [Owner]] = Dictionary(grouping: others) { $0.row.title.folded.contains(name) }
        return byLikeness[true, default: []] + byLikeness[false, default: []]
    }

    func load() async {
        guard let card else { return }
        await app.attempt { match = try await app.service.openDevice().matchCard(card.link) }
    }

    /// Not before the user has seen whose name the card bears: a twin would get no packets back.
    func addAsNew() async {
        let seen: CardMatch? = match
        await load()
        guard isUsable, match == seen, let card else { return }
        let contact: NewContact = NewContact(name: card.name, cardLink: card.invitationOrLink)
        await connect { _ = try await seen == nil ? $0.addContact(contact) : $0.addSomeoneElse(contact) }
    }

    func link(to owner: Owner) async {
        guard let card else { return }
        await connect { try await $0.linkCard(card.invitationOrLink, to: owner.id) }
    }

    func ignore() async {
        guard let card else { return }
        await app.actAndGoBack { try await $0.refuse(cardId: card.id) }
    }

    private func connect(_ call: @MainActor (ApolloDevice) async throws -> Void) async {
        let isDone: Bool = await app.act(call) != nil
        await load()
        guard let match, match.isLinked, !match.isRemoved, let snapshot = app.snapshot else { return }
        if isDone {
            app.replace(with: snapshot.route(toContact: match.contact))
        } else {
            app.show(error: localized("card.linkedAlreadyError", match.name))
        }
    }

    private var everyone: [Owner] {
        guard let snapshot = app.snapshot else { return [] }
        let current: [Owner] = snapshot.contacts.map {
            let detail: String = $0.devices.isEmpty ? $0.number : localized("card.newPhone")
            return Owner(id: $0.id, row: Row(title: $0.name, detail: detail, symbol: .person))
        }
        return current
            + snapshot.removed.map {
                Owner(
                    id: $0.id,
                    row: Row(
                        title: $0.name, detail: localized("card.removedThisRestoresThem"), symbol: .trash))
            }
    }

    /// Why there is nothing to do with the link.
    private var obstacle: Row? {
        guard let card else {
            return Row(title: localized("card.cantReadThisCard"), detail: badLinkAdvice, symbol: .warning)
        }
        if card.id == app.card?.id { return Row(title: localized("card.thisIsYourOwnCard"), symbol: .person) }
        if app.snapshot?.status.retired != nil {
            return Row(
                title: localized("common.thisPhoneHasMoved"), detail: localized("card.openCardNewPhone"),
                symbol: .move)
        }
        guard let match, match.isLinked, !match.isRemoved else { return nil }
        let route: Route? = app.snapshot?.route(toContact: match.contact)
        let undo: String =
            route == .request(cardId: card.id)
            ? localized("card.someoneElsesRefuseRequest") : localized("card.someoneElsesForgetPhone")
        return Row(
            title: localized("card.linkedAlreadyTitle", match.name),
            detail: relocations.isEmpty
                ? sentences(undo, localized("card.twoContactsOnePerson")) : localized("card.namesAServer"),
            symbol: .person, route: route)
    }

    private var question: Row {
        let known: String? = match.map {
            $0.isLinked
                ? localized("card.linkedWhomRemoved", $0.name)
                : localized("card.youKnowAlready", $0.name)
        }
        let detail: String = sentences(localized("card.anyonePutAnyName"), known)
        return Row(title: localized("card.thisCardSays", card?.name ?? ""), detail: detail, symbol: .person)
    }
}
