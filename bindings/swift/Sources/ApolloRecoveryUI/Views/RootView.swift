#if os(iOS)
import SwiftUI

@available(iOS 17, macOS 14, *)
struct RootView: View {
    @Bindable var app: AppModel

    var body: some View {
        // The stack keeps this view from appearing anew whenever the state changes.
        ZStack { content }.alert(app.errorMessage ?? "", isPresented: $app.isShowingError) {}
    }

    @ViewBuilder private var content: some View {
        if let card = app.invitation {
            stack { HelpView(model: HelpModel(app, card: card)).id(card) }
        } else {
            switch app.service.state {
            case .starting:
                stack { ProgressView() }
            case .notSetUp:
                stack { SetupView(model: SetupModel(app), app: app) }
            case .failed:
                stack {
                    List {
                        Banner(row: .storeFailure)
                        waysOut
                    }
                }
            case .damaged:
                stack {
                    List {
                        Banner(row: .storeDamage)
                        SecretSection(model: SecretModel(salvaging: app))
                        waysOut
                    }
                }
            case .running:
                NavigationStack(path: $app.path) {
                    closable(firstScreen).navigationDestination(for: Route.self) {
                        Screen(app: app, route: $0).id($0)
                    }
                }
            }
        }
    }

    @ViewBuilder private var firstScreen: some View {
        if let consent = app.consent {
            ConsentView(consent: consent, app: app)
        } else {
            Screen(app: app, route: app.isNewPhone ? .reconnect : .home)
        }
    }

    @ViewBuilder private var waysOut: some View {
        AsyncButton(localized("common.tryAgain")) { await app.service.enterForeground() }
        Section { Choices(choices: [app.startingAgain]) }
    }

    private func stack<Content: View>(@ViewBuilder _ content: () -> Content) -> some View {
        let first: Content = content()
        return NavigationStack { closable(first) }
    }

    private func closable(_ screen: some View) -> some View {
        screen.toolbar {
            ToolbarItem(placement: .cancellationAction) {
                if app.onClose != nil { Button(localized("common.close")) { app.close() } }
            }
        }
    }
}
#endif
