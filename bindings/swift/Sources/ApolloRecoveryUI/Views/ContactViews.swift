#if os(iOS)
import SwiftUI

@available(iOS 17, macOS 14, *)
struct ContactsView: View {
    @State var model: ContactsModel
    let app: AppModel

    var body: some View {
        List {
            Section {
                CardButtons(app: app)
                if model.canImport {
                    AsyncButton(localized("contact.addFromYourContacts")) { await model.importAddressBook() }
                }
            } footer: {
                Text(model.note ?? localized("contact.swapCardsConnectReconnect"))
            }
            RowGroups(groups: model.groups)
        }
        .navigationTitle(localized("common.contacts"))
        .task { await model.load() }
        .searchable(text: $model.query, prompt: localized("common.nameOrNumber"))
    }
}

@available(iOS 17, macOS 14, *)
struct ContactView: View {
    let model: ContactModel

    var body: some View {
        List {
            if let code = model.safetyCode {
                ForEach(model.banners, id: \.self) { Banner(row: $0) }
                RowLabel(row: model.channel)
                ForEach(model.serverRows, id: \.self) { RowLink(row: $0) }
                if let callCode = model.callCode {
                    Section {
                        SafetyCode(digits: callCode)
                    } header: {
                        Text(localized("contact.callCode"))
                    } footer: {
                        Text(model.callCodeHelp)
                    }
                }
                Section {
                    SafetyCode(digits: code)
                } header: {
                    Text(localized("contact.safetyCode"))
                } footer: {
                    Text(model.safetyCodeHelp)
                }
            } else {
                Text(localized("contact.sendCardAskTheirs"))
                ShareLink(localized("contact.sendAnInvitation"), item: model.invitation)
            }
            if let call = model.call { Link(call.title, destination: call.link) }
            ForEach(model.phones) { phone in
                Section(phone.title) {
                    RiskyButton(title: localized("common.forgetThisPhone"), warning: model.forgettingWarning)
                    {
                        await model.forget(phone)
                    }
                }
            }
            Section {
                NavigationLink(localized("contact.mergeWithAnotherContact"), value: model.merging)
                RiskyButton(title: localized("contact.removeContact"), warning: model.removalWarning) {
                    await model.remove()
                }
            }
        }
        .navigationTitle(model.name)
    }
}

@available(iOS 17, macOS 14, *)
struct CardView: View {
    let model: CardModel

    var body: some View {
        List {
            Section {
                QRCodeImage(text: model.invitation, label: localized("contact.qrCodeOfYourCard")).frame(
                    maxWidth: .infinity)
                Text(model.name).fontWeight(.semibold).frame(maxWidth: .infinity)
            } footer: {
                Text(localized("contact.letContactScanSend"))
            }
            ShareLink(localized("contact.shareTheLink"), item: model.message)
        }
        .navigationTitle(localized("contact.yourCard"))
    }
}
#endif
