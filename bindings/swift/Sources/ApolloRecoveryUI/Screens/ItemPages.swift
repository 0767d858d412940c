import ApolloRecovery

/// For the items and actions that no other screen has.
@available(iOS 17, macOS 14, *)
extension Pages {
    func item(_ id: String) -> Page? {
        guard let item = snapshot.item(id) else { return nil }
        var banner: Row = snapshot.words(for: item)
        banner.route = nil
        return Page(
            title: localized("item.whatToDo"), banner: banner,
            choices: item.actions.flatMap { choices(for: $0, of: item) })
    }

    func strangers(named namesake: Int64?) -> Page? {
        let requests: [ContactRequest] = snapshot.status.requests.filter {
            $0.state == .unlinked && ($0.removedContact ?? $0.contact) == namesake
        }
        guard !requests.isEmpty else { return nil }
        return Page(
            title: localized("item.requests"),
            banner: Row(
                title: localized("item.cardsHaveArrived", count: requests.count),
                detail: localized("item.anyonePutAnyName"), symbol: .people),
            rows: requests.map(snapshot.row), listsPeople: true)
    }

    func newDevice() -> Page {
        Page(
            title: localized("common.reconnect"),
            banner: Row(
                title: localized("item.startAgainOnAnotherPhone"),
                detail: sentences(reconnectionSteps, localized("item.backUpNewKeys")),
                symbol: .call),
            rows: snapshot.keysToChange)
    }

    private func choices(for action: AttentionAction, of item: AttentionItem) -> [Choice] {
        let screens: [Route] = snapshot.screens(for: action, of: item)
        guard screens.isEmpty else {
            return screens.map { screen in
                Choice(title: title(of: action, on: screen)) { app.path.append(screen) }
            }
        }
        if action == .sync { return [Choice(title: action.title) { await app.syncNow() }] }
        guard item.directActions.contains(action) else { return [] }
        var choice: Choice = Choice(title: action.title) {
            await app.actAndGoBack { try await $0.perform(action, on: item.id) }
        }
        if case .strangers(let count, _) = item.kind {
            choice.warning =
                localized("item.refuseAllThenIgnored", count: count)
        }
        if action == .giveUpServer { choice.warning = localized("server.givingUpWarning") }
        return [choice]
    }

    private func title(of action: AttentionAction, on screen: Route) -> String {
        switch screen {
        case .contact(let id): localized("item.getInTouchWith", snapshot.name(of: id))
        case .vault(let label): localized("item.showVault", label)
        case .page(.delivery) where action == .fixServer || action == .allowOtherServers:
            localized("item.seeHowSyncingGoes")
        default: action.title
        }
    }
}
