import ApolloRecovery

/// A friend's card on a phone that is not set up. One step sets it up and adds the friend.
@available(iOS 17, macOS 14, *)
@MainActor
struct HelpModel {
    private let app: AppModel
    private let card: Card

    let setup: SetupModel

    init(_ app: AppModel, card: Card) {
        self.app = app
        self.card = card
        setup = SetupModel(app)
    }

    var title: String { localized("help.title", card.name) }

    var banner: Row {
        Row(
            title: title,
            detail: localized("help.keepSealedPieceBackup", app.host.name),
            symbol: .people)
    }

    var damage: Row? { card.hasDamagedServer && app.host.usesNtfy ? .damagedInvitation : nil }

    /// Without a server, the friend would never hear of it.
    var canAccept: Bool { setup.canTurnOn && (!setup.asksForServer || setup.isServerValid) }

    /// - Parameter isRecovering: She has lost her own phone, so this one goes on to reconnecting.
    func accept(isRecovering: Bool) async {
        guard canAccept, app.invitationBeingAccepted == nil else { return }
        app.invitationBeingAccepted = card
        defer { app.invitationBeingAccepted = nil }
        guard await setup.setUp() else { return }
        let contact: NewContact = NewContact(name: card.name, cardLink: card.invitationOrLink)
        // After a failure the card stays open, and its own screen offers it again.
        if await app.act({ try await $0.addContact(contact) }) != nil { decline() }
        if !isRecovering { await app.finishReconnecting() }
        await app.service.askForNotifications()
    }

    func decline() {
        app.path.removeAll {
            if case .link(let text) = $0 { (try? parseCard(link: text))?.id == card.id } else { false }
        }
    }
}
