import ApolloRecovery
import Foundation

/// The app that Apollo runs in, and what it has opted into. iOS ends an app that uses Contacts, the camera,
/// Face ID or a background task without the entry for it in its Info.plist.
@available(iOS 17, macOS 14, *)
struct HostApp: Sendable {
    let id: String
    let name: String
    let server: Apollo.Server
    let options: Apollo.Options
    let keychainService: String
    let canUseContacts: Bool
    let canUseCamera: Bool
    let canUseFaceID: Bool
    /// The identifier of Apollo's background task, if it is to have one.
    let refreshTask: String?

    init(id: String, server: Apollo.Server, options: Apollo.Options, info: [String: Any]) {
        func entry(_ key: String) -> String? { (info[key] as? String)?.unlessBlank }
        func lists(_ value: String, under key: String) -> Bool {
            (info[key] as? [String] ?? []).contains(value)
        }
        self.id = id
        self.server = server
        self.options = options
        name = options.appName?.unlessBlank ?? entry("CFBundleDisplayName") ?? entry("CFBundleName") ?? id
        keychainService = options.keychainService ?? "apollo.recovery.\(entry("CFBundleIdentifier") ?? id)"
        canUseContacts = options.usesContacts && entry("NSContactsUsageDescription") != nil
        canUseCamera = options.usesCamera && entry("NSCameraUsageDescription") != nil
        canUseFaceID = entry("NSFaceIDUsageDescription") != nil
        let task: String = options.namespace + ".sync"
        let isPermitted: Bool =
            lists(task, under: "BGTaskSchedulerPermittedIdentifiers")
            && lists("fetch", under: "UIBackgroundModes")
        refreshTask = isPermitted && !options.isWokenByApp ? task : nil
    }

    var asksForServer: Bool {
        if case .enteredByUser = server { true } else { false }
    }

    /// Any other carrier knows no addresses, and takes every message.
    var usesNtfy: Bool {
        if case .carrier(let carrier) = server { carrier is NtfyCarrier } else { true }
    }

    /// What keeps the app from its job. A setting of iOS is left out if changing it would not help.
    func restrictions(given system: Set<Restriction>) -> [Restriction] {
        var active: Set<Restriction> = system
        // Low Power Mode turns background refresh off by itself, and locks its switch.
        if active.contains(.lowPowerMode) { active.remove(.backgroundRefreshOff) }
        if refreshTask == nil && !options.isWokenByApp {
            active.subtract([.lowPowerMode, .backgroundRefreshOff, .backgroundRefreshForbidden])
            active.insert(.backgroundRefreshNotOffered)
        }
        if !options.postsNotifications {
            active.subtract([.notificationsOff, .notificationsNotAsked])
            active.insert(.notificationsNotOffered)
        }
        return Restriction.allCases.filter(active.contains)
    }
}
