import ApolloRecovery

@available(iOS 17, macOS 14, *)
extension Card {
    /// What to pass on, since the link alone does not say where the phone reads.
    var invitationOrLink: String { invitation ?? link }
}
