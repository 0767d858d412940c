import ApolloRecovery

/// A server's address is a stranger's text. It is only ever an argument or a row's plain text.
@available(iOS 17, macOS 14, *)
extension Snapshot {
    /// What is wrong with a contact's server, and the remedy.
    private func advice(on trouble: ServerTrouble) -> String {
        let remedy: String =
            switch trouble.problem {
            case .otherServersOff: usesNtfy ? localized("server.allowOthersInSettings") : makersRemedy
            case .addressRefused: localized("server.askThemToChange")
            case .unreachable: localized("server.keepsTryingAskInvitation")
            case .closed: localized("server.operatorMustOpen")
            case .busy: localized("server.operatorMustRaiseLimits")
            case .givenUp: localized("server.askThemToFollow")
            }
        return sentences(trouble.cause, remedy)
    }

    func row(for trouble: ServerTrouble, reaching people: String, symbol: Symbol) -> Row {
        return Row(
            title: trouble.holdsWarning
                ? localized("server.warningHasNotReached", people) : localized("server.cantReach", people),
            detail: sentences(
                advice(on: trouble), trouble.since.map { localized("sync.failingSince", $0.inWordsWithTime) }),
            symbol: symbol)
    }

    /// Where she reads, and why she may not hear this phone. Each remedy here has its screen.
    func serverRows(of contact: Contact) -> [Row] {
        guard usesNtfy && !contact.devices.isEmpty else { return [] }
        let server: Row? = contact.server.map {
            Row(title: localized("server.theirServer"), detail: $0, symbol: .server)
        }
        var problems: [Row] = status.servers.troubles.filter { $0.contacts.contains(contact.id) }.map {
            var row: Row = row(for: $0, reaching: contact.name, symbol: .warning)
            row.route = $0.problem.route
            return row
        }
        if problems.isEmpty && contact.channel == .unknown {
            problems.append(
                Row(
                    title: localized("server.mayUseAnother"),
                    detail: sentences(
                        localized("server.neverAnsweredAskInvitation"),
                        status.servers.allowsOthers ? nil : localized("server.allowOthersInSettings")),
                    symbol: .clock, route: .contacts))
        }
        return [server].compactMap { $0 } + problems
    }
}

@available(iOS 17, macOS 14, *)
extension ServerTrouble {
    var cause: String {
        switch problem {
        case .otherServersOff: localized("server.othersAreOff", server)
        case .addressRefused: localized("server.addressIsRefused", server)
        case .unreachable: localized("server.doesNotAnswer", server)
        case .closed: localized("server.isClosed", server)
        case .busy: localized("server.isBusy", server)
        case .givenUp: localized("server.isGivenUp", server)
        }
    }

    /// For one that keeps a contact's old phone from being told of a new one.
    var whyNoWaitStarts: String {
        sentences(localized("server.noWaitCanStart"), cause, localized("server.meetingStillWorks"))
    }
}

@available(iOS 17, macOS 14, *)
extension ServerProblem {
    fileprivate var route: Route? {
        switch self {
        case .otherServersOff: .page(.otherServers)
        case .addressRefused, .unreachable: .contacts
        case .closed, .busy, .givenUp: nil
        }
    }
}

@available(iOS 17, macOS 14, *)
extension Row {
    static let damagedInvitation: Row = Row(
        title: localized("card.addressIsDamaged"), detail: localized("card.askForInvitationAgain"),
        symbol: .server)
}
