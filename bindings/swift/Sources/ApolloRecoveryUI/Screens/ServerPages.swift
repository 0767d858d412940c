import ApolloRecovery
import Foundation

/// Other servers, the user's own wait, and the servers that she has left.
@available(iOS 17, macOS 14, *)
extension Pages {
    private static let waits: [TimeInterval] = [0, 2, 3, 7, 14].map { $0 * 86_400 }

    private var servers: Servers { snapshot.status.servers }

    func otherServers() -> Page? {
        guard snapshot.usesNtfy else { return nil }
        let (cost, whileOff): (String, String) = (
            localized("server.eachSeesNetworkAddress"), localized("server.whileOffNothingReaches")
        )
        let turningOn: Choice = Choice(title: AttentionAction.allowOtherServers.title) {
            await app.act { try await $0.setOtherServers(allowed: true) }
        }
        let turningOff: Choice = Choice(
            title: localized("server.useOnlyMine"),
            warning: sentences(whileOff, servers.former.isEmpty ? nil : localized("server.offGivesUpFormer"))
        ) { await app.act { try await $0.setOtherServers(allowed: false) } }
        return Page(
            title: localized("server.otherServers"),
            banner: Row(
                title: servers.allowsOthers ? localized("server.othersOn") : localized("server.othersOff"),
                detail: sentences(cost, whileOff), symbol: .server),
            choices: [servers.allowsOthers ? turningOff : turningOn])
    }

    func wait() -> Page? {
        guard snapshot.status.retired == nil else { return nil }
        return Page(
            title: localized("server.timeToObject"),
            banner: Row(
                title: waitInWords(servers.waitLength), detail: localized("server.waitExplanation"),
                symbol: .clock),
            choices: Self.waits.filter { $0 != servers.waitLength }.map { length in
                Choice(title: waitInWords(length)) { await app.act { try await $0.setWait(seconds: length) } }
            })
    }

    func formerServers() -> Page? {
        guard !servers.former.isEmpty else { return nil }
        return Page(
            title: localized("server.formerServers"),
            banner: Row(
                title: localized("server.stillReadsThese"), detail: localized("server.formerExplanation"),
                symbol: .server),
            rows: servers.former.map {
                Row(
                    title: $0.server,
                    detail: sentences(
                        localized("server.leftOn", $0.leftAt.inWords),
                        $0.isUnread ? localized("server.cantBeRead") : nil),
                    symbol: $0.isUnread ? .warning : .server)
            },
            choices: servers.former.map { former in
                Choice(
                    title: localized("server.giveUp", former.server),
                    warning: localized("server.givingUpWarning")
                ) { await app.act { try await $0.giveUpServer(former.server) } }
            })
    }
}

@available(iOS 17, macOS 14, *)
func waitInWords(_ length: TimeInterval) -> String {
    length == 0 ? localized("server.noWaitOfMyOwn") : lengthInWords(length)
}
