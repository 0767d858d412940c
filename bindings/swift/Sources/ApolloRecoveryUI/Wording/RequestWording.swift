import ApolloRecovery

@available(iOS 17, macOS 14, *)
extension Snapshot {
    func row(for request: ContactRequest) -> Row {
        let isObjected: Bool = !request.objectedBy.isEmpty
        let objection: String = localized("request.phoneSaysNot", names(of: request.objectedBy))
        let symbol: Symbol = isObjected || request.releasesOtherName ? .warning : .person
        if let call = call(about: request.card.id), symbol != .warning {
            return Row(
                title: localized("request.callNumberAlready", call.name),
                detail: localized("request.newPhoneSaysTheirs"), symbol: .call,
                route: request.route)
        }
        if case .waiting = request.state, symbol != .warning {
            return Row(
                title: localized("request.approvedNewPhone", name(of: request.contact)),
                detail: request.standing(name: name(of: request.contact))?.detail ?? "", symbol: .clock,
                route: request.route)
        }
        guard request.state != .unlinked else {
            let namesake: String? = (request.removedContact ?? request.contact).map {
                localized("request.namesake", name(of: $0))
            }
            return Row(
                title: localized("request.wantsToConnect", request.card.name),
                detail: isObjected ? objection : namesake ?? "",
                symbol: symbol, route: request.route)
        }
        return Row(
            title: localized("request.isThisReally", name(of: request.contact)),
            detail: isObjected
                ? objection : localized("request.newPhoneAsksBackup", quoted(request.releases)),
            symbol: symbol, route: request.route)
    }
}

@available(iOS 17, macOS 14, *)
extension ContactRequest {
    func releasesRow(name: String) -> Row? {
        guard !releases.isEmpty else { return nil }
        let title: String = localized("request.approvingSendsBackupPieces", quoted(releases))
        let warning: String =
            localized("request.thatNameIsNot", name)
        return releasesOtherName
            ? Row(title: title, detail: warning, symbol: .warning) : Row(title: title, symbol: .key)
    }

    /// Nil if a confirmation by phone does not wait.
    var waitInWords: String? {
        waitLength > 0 ? localized("request.oldPhoneThenHas", lengthInWords(waitLength)) : nil
    }

    func standing(name: String) -> Row? {
        switch state {
        case .unlinked: nil
        case .unconfirmed:
            noticeTrouble.map {
                Row(title: localized("request.callWontDoNow"), detail: $0.whyNoWaitStarts, symbol: .server)
            }
        case .waiting(let end?):
            Row(
                title: localized("request.approved"),
                detail: localized("request.oldPhoneObjectUntil", end.inWordsWithTime),
                symbol: .clock)
        case .waiting(nil):
            Row(
                title: localized("request.approved"),
                detail: noticeTrouble?.whyNoWaitStarts
                    ?? sentences(localized("request.oldPhoneBeingTold"), waitInWords),
                symbol: .clock)
        case .objected where isApproved:
            Row(
                title: localized("request.oldPhoneObjected", name),
                detail:
                    localized("request.hadApprovedBackupPieces"),
                symbol: .warning)
        case .objected:
            Row(
                title: localized("request.oldPhoneObjected", name),
                detail: localized("request.approveOnlyFaceToFace"),
                symbol: .warning)
        case .needsRoom:
            Row(
                title: localized("request.keepBackupPiecesToo"),
                detail: localized("request.forgetOneOfThemFirst"), symbol: .clock)
        }
    }
}

@available(iOS 17, macOS 14, *)
extension CodeCheck {
    /// Nil if the code was right.
    var problem: String? {
        switch self {
        case .right: nil
        case .wrong(0):
            localized("request.notCodeLastTry")
        case .wrong(let attemptsLeft):
            localized("request.thatIsNotTheCode", count: attemptsLeft)
        case .wrongLongCode:
            localized("request.thoseNotDigitsCard")
        case .needsLongCode: localized("request.sixDigitsWontDo")
        case .malformed: localized("request.codeSixDigitsForty")
        }
    }
}

@available(iOS 17, macOS 14, *)
extension ClaimAlert {
    var row: Row {
        let answer: String? =
            objected
            ? localized("request.youObjected") : isOwnPhone ? localized("request.youSaidItsYours") : nil
        return Row(
            title: approvedBy.isEmpty
                ? localized("request.someoneClaimsToBeYou") : localized("request.anotherPhoneTakenOnes"),
            detail: dotted(since.inWords, answer), symbol: isOwnPhone ? .check : .warning,
            route: .alert(cardId: cardId))
    }
}
