import ApolloRecovery

/// A reason on this phone for which a sync fails, and which the library's record of deliveries does not have.
@available(iOS 17, macOS 14, *)
enum LocalFault: Error {
    case tokenUnreadable
    /// The library makes no carrier of the stored address.
    case badAddress
    case storeFails

    /// Nil for a carrier's error, and for a device that was closed meanwhile.
    init?(_ error: any Error) {
        switch error {
        case let fault as LocalFault: self = fault
        case ApolloError.Closed, ApolloError.DeviceReplaced: return nil
        case is ApolloError: self = .storeFails
        default: return nil
        }
    }
}
