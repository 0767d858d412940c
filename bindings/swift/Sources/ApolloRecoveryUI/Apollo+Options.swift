import ApolloRecovery

@available(iOS 17, macOS 14, *)
extension Apollo {
    /// What carries the sealed messages. With ntfy, a user's contacts may be on other servers than hers.
    public enum Server: Sendable {
        /// An ntfy server at an `https://` address. The user never sees a form for it.
        case ntfy(String, token: String? = nil)
        /// The app's own service, which her contacts must use too. She sees no settings for servers.
        case carrier(any Carrier)
        /// The user enters an ntfy server's address and token.
        case enteredByUser
    }

    /// What an app may choose.
    public struct Options: Sendable {
        /// The app's name in the texts. Nil stands for the bundle's display name.
        public var appName: String?
        /// Whether Apollo may ask for notifications and post them. The user is warned while they are off,
        /// because she has only a few days to object if someone poses as her.
        public var postsNotifications: Bool
        /// Contacts are used only if the Info.plist has their usage description. False leaves them alone even then.
        public var usesContacts: Bool
        /// The camera is used only if the Info.plist has its usage description. False leaves it alone even then.
        public var usesCamera: Bool
        /// Set it if the app calls ``Apollo/sync()`` from its own pushes or background task. iOS allows
        /// an app only one pending refresh task, so Apollo then schedules none.
        public var isWokenByApp: Bool
        /// A history of calls and messages, for better suggestions of trustees.
        public var statistics: (any StatisticsSource)?
        /// The prefix of the notifications' identifiers and of the refresh task's.
        public var namespace: String
        /// The Keychain service of the store key. Nil stands for `apollo.recovery.` and the bundle's identifier,
        /// since apps can share a Keychain. Never change it in a released app, whose store would then not open.
        public var keychainService: String?

        public init(
            appName: String? = nil, postsNotifications: Bool = false, usesContacts: Bool = true,
            usesCamera: Bool = true, isWokenByApp: Bool = false,
            statistics: (any StatisticsSource)? = nil, namespace: String = "apollo.recovery",
            keychainService: String? = nil
        ) {
            self.appName = appName
            self.postsNotifications = postsNotifications
            self.usesContacts = usesContacts
            self.usesCamera = usesCamera
            self.isWokenByApp = isWokenByApp
            self.statistics = statistics
            self.namespace = namespace
            self.keychainService = keychainService
        }
    }
}
