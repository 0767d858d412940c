import ApolloRecovery
import Foundation

@available(iOS 17, macOS 14, *)
extension Restriction {
    var row: Row {
        let asleep: String =
            localized("sync.whileAppClosedCant")
        let mute: String = localized("sync.someonePosesMayNot")
        let (title, detail): (String, String) =
            switch self {
            case .lowPowerMode: (localized("sync.lowPowerModeIsOn"), asleep)
            case .backgroundRefreshOff: (localized("sync.backgroundAppRefreshIsOff"), asleep)
            case .backgroundRefreshForbidden: (localized("sync.backgroundAppRefreshIsnt"), asleep)
            case .backgroundRefreshNotOffered: (localized("sync.appSyncsOnlyWhile"), asleep)
            case .notificationsOff, .notificationsNotAsked, .notificationsNotOffered:
                (localized("sync.notificationsAreOff"), mute)
            }
        return Row(title: title, detail: detail, symbol: .warning, route: .page(.restriction(self)))
    }

    func remedy(in appName: String) -> String {
        switch self {
        case .lowPowerMode: localized("sync.turnOffSettingsUnder", appName)
        case .backgroundRefreshOff:
            localized("sync.turnItOnInSettings")
        case .backgroundRefreshForbidden:
            localized("sync.screenTimeWhoeverManages", appName)
        case .backgroundRefreshNotOffered, .notificationsNotOffered:
            localized("sync.noSettingOpenEvery", appName)
        case .notificationsOff: localized("sync.turnAllowNotificationsSettings")
        case .notificationsNotAsked: localized("sync.allowThemHere")
        }
    }
}

@available(iOS 17, macOS 14, *)
extension Snapshot {
    /// For trouble with a server that the app has chosen.
    var makersRemedy: String { localized("sync.makersRemedy", appName) }

    /// It leads to the server's address and token if the user can mend it there.
    func row(for fault: CarrierFault) -> Row {
        let isSetting: Bool = [.tokenRefused, .mailboxDenied, .quotaUsed, .wrongAddress, .redirected]
            .contains(fault)
        return Row(
            title: fault.words.title,
            detail: canChangeServer
                ? fault.words.remedy : sentences(localized("sync.unreachableRemedy"), makersRemedy),
            symbol: .warning,
            route: isSetting && canChangeServer ? .server : .page(.delivery))
    }

    func row(for fault: LocalFault) -> Row {
        guard fault == .badAddress && !canChangeServer else { return fault.row }
        return Row(title: fault.row.title, detail: makersRemedy, symbol: .warning)
    }
}

@available(iOS 17, macOS 14, *)
extension CarrierFault {
    fileprivate var words: (title: String, remedy: String) {
        switch self {
        case .unreachable:
            (
                localized("sync.cantReachTheServer"),
                localized("sync.keepsTrying")
            )
        case .serverDown:
            (localized("sync.theServerHasTrouble"), localized("sync.serverDownRemedy"))
        case .rateLimited: (localized("sync.serverAsksPhoneSlow"), localized("sync.remainingMessagesGoOut"))
        case .quotaUsed:
            (
                localized("sync.quotaServerUsedUp"),
                localized("sync.nothingGoesOutUntil")
            )
        case .tokenRefused:
            (localized("sync.serverNeedsValidToken"), localized("sync.askWhoeverRunsAccess"))
        case .mailboxDenied:
            (
                localized("sync.phoneMayNotRead"),
                localized("sync.cantWarnImpostorHelp")
            )
        case .recipientRefused:
            (
                localized("sync.serverRefusesMessagesContact"),
                localized("sync.checkTokenMayWrite")
            )
        case .addressRefused: (localized("sync.serversAddressCantUsed"), localized("sync.checkTheAddress"))
        case .untrustedCertificate:
            (localized("sync.certificateNotTrusted"), localized("sync.certificateRemedy"))
        case .wrongAddress: (localized("sync.thereNoMessageServer"), localized("sync.checkTheAddress"))
        case .redirected: (localized("sync.theServerHasMoved"), localized("sync.askWhoeverRunsNew"))
        case .badReply:
            (
                localized("sync.somethingElseAnswersServers"),
                localized("sync.wiFiLoginPage")
            )
        case .messageTooLong:
            (
                localized("sync.serverRefusesMessagesLength"),
                localized("sync.askWhoeverRunsAllow")
            )
        case .messagesMissed:
            (localized("sync.serverLeftOutSome"), localized("sync.contactsPhonesSendAgain"))
        }
    }
}

@available(iOS 17, macOS 14, *)
extension LocalFault {
    fileprivate var row: Row {
        switch self {
        case .tokenUnreadable:
            Row(
                title: localized("sync.cantReadTheKeychain"),
                detail: localized("sync.nothingIsSentWithoutIt"),
                symbol: .warning)
        case .badAddress:
            Row(
                title: localized("sync.serversAddressCantUsed"), detail: localized("sync.enterItAgain"),
                symbol: .warning,
                route: .server)
        case .storeFails:
            Row(
                title: localized("sync.thisPhoneCantSaveMessages"), detail: localized("sync.checkFreeSpace"),
                symbol: .warning)
        }
    }
}

@available(iOS 17, macOS 14, *)
extension Delivery {
    var lastGoodSyncInWords: String {
        lastGoodSync.map { localized("sync.lastGoodSync", $0.inWordsWithTime) }
            ?? localized("sync.noSyncHasSucceededYet")
    }
}

@available(iOS 17, macOS 14, *)
func lengthInWords(_ seconds: TimeInterval) -> String {
    let hours: Int = Int(seconds / 3600)
    if hours >= 48 { return localized("sync.days", count: hours / 24) }
    return hours == 0 ? localized("sync.lessThanAnHour") : localized("sync.hours", count: hours)
}
