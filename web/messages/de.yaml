# German, translated by a language model. en.yaml has notes on the messages.

common.optional: (optional)
common.or: oder
common.continue: Weiter
common.cancel: Abbrechen
common.save: Speichern
common.back: Zurück
common.rename: Umbenennen
common.remove: Entfernen
common.next_page: Nächste Seite
common.sign_out: Abmelden
common.back_to_sign_in: Zurück zur Anmeldung
common.check_mail: Sehen Sie in Ihr Postfach
common.signed_in_as: Angemeldet als {user}.
common.not_you: Nicht Ihr Konto?
common.destination: Weiter zu {app}
common.language: Sprache
common.page_title: "{title} · {brand}"
links.terms: Nutzungsbedingungen
links.privacy: Datenschutz
links.support: Hilfe
join.sentences: "{first} {second}"
join.or: "{first} oder {second}"
join.label: "{label}:"

field.email: E-Mail-Adresse
field.login: E-Mail-Adresse oder Benutzername
field.username: Benutzername
field.username_rule: "3 bis 64 Zeichen: Buchstaben (a–z), Ziffern, Punkte, Bindestriche oder Unterstriche."
field.name: Name
field.organization: Organisation
field.code: Code
field.password: Passwort
field.new_password: Neues Passwort
field.current_password: Aktuelles Passwort

time.date: "{day}. {month} {year}"
time.moment: "{date}, {time} UTC"
time.seconds:
  one: "{count} Sekunde"
  other: "{count} Sekunden"
time.minutes:
  one: "{count} Minute"
  other: "{count} Minuten"
time.hours:
  one: "{count} Stunde"
  other: "{count} Stunden"
time.days:
  one: "{count} Tag"
  other: "{count} Tage"
month.1: Jan.
month.2: Feb.
month.3: März
month.4: Apr.
month.5: Mai
month.6: Juni
month.7: Juli
month.8: Aug.
month.9: Sept.
month.10: Okt.
month.11: Nov.
month.12: Dez.

role.admin: Admin
role.member: Mitglied
role.viewer: Lesezugriff

app.unnamed: Die App
app.this: diese App
app.quoted_name: "„{name}“"
app.unchecked_name: "„{name}“ (Name nicht geprüft)"
device.browser_on_system: "{browser} unter {system}"
device.unknown: Ein anderes Gerät

home.title: Willkommen
home.text: Eine Anmeldung genügt für alle Apps, die {brand} nutzen.
home.signed_in: Sie sind als {user} angemeldet.
home.unverified: Ihre E-Mail-Adresse ist noch nicht bestätigt. Öffnen Sie den Link in unserer E-Mail oder fordern Sie in Ihrem Konto einen neuen an.
home.account: Ihr Konto
home.developers: Für die Entwicklung
home.discovery: Discovery-Dokument

login.title: Anmelden
login.submit: Anmelden
login.again: Für diese Änderung liegt Ihre Anmeldung zu lange zurück. Melden Sie sich erneut an und wiederholen Sie dann die Änderung.
login.passkey: Mit Passkey anmelden
login.mail_code: Code per E-Mail senden
login.provider: Weiter mit {provider}
login.forgot: Passwort vergessen?
login.new_here: Neu hier?
login.register: Konto erstellen
code.title: Code eingeben
code.hint: Die sechs Ziffern aus Ihrer Authenticator-App oder ein Wiederherstellungscode.
code.confirm_hint: Ein Code aus Ihrer Authenticator-App oder ein Wiederherstellungscode.
code.submit: Bestätigen
mailed_code.sent: Wir senden Ihnen einen Code an {email}.
mailed_code.resent: Wir senden Ihnen einen neuen Code an {email}. Verwenden Sie diesen statt des vorherigen.
mailed_code.hint: Die acht Ziffern aus der neuesten E-Mail.
mailed_code.resend: Neuen Code senden

register.title: Konto erstellen
register.invited: Sie sind eingeladen, {organization} mit der Rolle „{role}“ beizutreten.
register.invited_by_staff: Sie wurden zu {brand} eingeladen.
register.invited_as_staff: Sie wurden mit der Rolle {role} zu {brand} eingeladen.
register.email_hint: Ohne E-Mail-Adresse können Sie ein vergessenes Passwort nicht zurücksetzen.
register.agree_both: Wenn Sie ein Konto erstellen, stimmen Sie den {terms} zu und nehmen die {privacy} zur Kenntnis.
register.agree_terms: Wenn Sie ein Konto erstellen, stimmen Sie den {terms} zu.
register.agree_privacy: Wenn Sie ein Konto erstellen, nehmen Sie die {privacy} zur Kenntnis.
register.terms: Nutzungsbedingungen
register.privacy: Datenschutzerklärung
register.submit: Konto erstellen
register.have_account: Sie haben schon ein Konto?

password.length:
  one: Mindestens {count} Zeichen.
  other: Mindestens {count} Zeichen.
password.length_and_classes:
  one: Mindestens {count} Zeichen, mit Groß- und Kleinbuchstaben, einer Ziffer und einem Sonderzeichen.
  other: Mindestens {count} Zeichen, mit Groß- und Kleinbuchstaben, einer Ziffer und einem Sonderzeichen.
password.not_common: Kein gängiges Passwort, kein einfaches Muster und weder Ihre E-Mail-Adresse noch Ihr Benutzername.
password.show: Passwort anzeigen
password.hide: Passwort verbergen
password.heading: Passwort
password.none: Sie haben noch kein Passwort.
password.set: Passwort festlegen
password.change: Passwort ändern
password.saved: Ihr Passwort wurde gespeichert. Ihre anderen Geräte wurden abgemeldet.
forgot.title: Passwort zurücksetzen
forgot.text: Geben Sie Ihre E-Mail-Adresse ein. Wir senden Ihnen dann einen Link.
forgot.submit: Link senden
forgot.sent: Falls es ein Konto für {email} gibt, erhalten Sie in Kürze einen Link, mit dem Sie ein neues Passwort wählen können.
reset.title: Neues Passwort wählen
reset.account: Konto
reset.done_title: Passwort geändert
reset.done_text: Ihr neues Passwort wurde gespeichert. Alle Geräte wurden abgemeldet.
reset.ready_title: Ihr Konto ist bereit
reset.ready_text: Sie können sich jetzt mit Ihrer E-Mail-Adresse und diesem Passwort anmelden.

verify.title: E-Mail-Adresse bestätigen
verify.made_on_device: Am {when} wurde mit {device} ein Konto für die Adresse {email} erstellt.
verify.made_unknown: Am {when} wurde auf einem unbekannten Gerät ein Konto für die Adresse {email} erstellt.
verify.made_by_staff: Am {when} hat die Administration ein Konto für die Adresse {email} erstellt.
verify.only_yours: Bestätigen Sie die Adresse nur, wenn dieses Konto Ihnen gehört.
verify.already: Die Adresse ist bereits bestätigt.
verify.submit: Adresse bestätigen
verify.disown: Das war ich nicht
verify.done_title: Adresse bestätigt
verify.done_text: Vielen Dank. Sie können diese Seite schließen und zur App zurückkehren.
verify.freed_title: Ihre Adresse ist wieder frei
verify.freed_text: Ihre Adresse wurde aus dem Konto entfernt. Die Person, die es erstellt hat, wurde abgemeldet.
verify.register: Eigenes Konto erstellen
new_address.title: Neue Adresse bestätigen
new_address.text: Für Ihr Konto gilt künftig die Adresse {email}.
new_address.submit: Adresse bestätigen
new_address.sign_in_text: Um {email} zu verwenden, melden Sie sich bei dem Konto an, für das die Änderung angefordert wurde. Nutzen Sie dazu dessen bisherige Adresse. Falls Sie die Änderung nicht angefordert haben, schließen Sie diese Seite.
new_address.sign_in: Anmelden und bestätigen
new_address.done_title: Adresse geändert
new_address.done_text: Verwenden Sie ab der nächsten Anmeldung die neue Adresse.
invitation.title: "{organization} beitreten"
invitation.text: Die Einladung gilt für {email} und die Rolle „{role}“.
invitation.accept: Einladung annehmen
invitation.sign_in: Anmelden und annehmen
invitation.joined_title: Sie sind {organization} beigetreten
invitation.joined_text: Sie können diese Seite schließen und zur App wechseln.

consent.title: "{app} Zugriff erlauben?"
consent.device_title: "{app} verbinden?"
consent.device_warning: Fahren Sie nur fort, wenn Sie diesen Vorgang selbst gestartet haben und Ihr Gerät {code} anzeigt.
consent.allow: Erlauben
consent.deny: Ablehnen
consent.returning: Weiterleitung zur App
consent.intro: "{app} darf dann Folgendes:"
consent.intro_unchecked: "Die App darf dann Folgendes:"
consent.identity: Erfahren, wer Sie sind, welche Rolle Sie haben und zu welcher Organisation Sie gehören
consent.full_access: Uneingeschränkt auf Ihr Konto zugreifen und in Ihrem Namen handeln, bis Sie die App abmelden
consent.manage: Ihr Profil sehen und ändern, Ihre Organisationen verwalten und Ihre anderen Geräte abmelden
consent.staff: Mit Ihrer Rolle {role} die Konten anderer Personen verwalten
consent.use_resource: "{name} in Ihrem Namen nutzen"
consent.use_scope: "„{name}“ in Ihrem Namen nutzen"
scope.openid: Erfahren, wer Sie sind
scope.profile: Ihren Namen, Ihren Benutzernamen und Ihr Profilbild sehen
scope.email: Ihre E-Mail-Adresse sehen
scope.offline_access: Diesen Zugriff auch in Ihrer Abwesenheit behalten
scope.groups: Sehen, zu welchen Gruppen Sie gehören
scope.roles: Ihre allgemeine Rolle und Ihre Rolle in Ihrer Organisation sehen
unchecked.warning: "Niemand hat den Namen dieser App geprüft: Die App hat ihn selbst gewählt. Fahren Sie nur fort, wenn Sie diesen Vorgang gestartet haben und den folgenden Angaben vertrauen."
unchecked.described_by: Beschreibung stammt von
unchecked.goes_to: Zugriff erhält
unchecked.scheme: Jede App auf diesem Gerät, die Links mit {scheme} öffnet
unchecked.loopback: Jede App auf diesem Gerät, die unter {host} erreichbar ist
connect.title: Gerät verbinden
connect.text: Geben Sie den Code ein, den Ihr Gerät anzeigt.
connect.done_title: Gerät verbunden
connect.done_text: Sie können diese Seite schließen und auf Ihrem Gerät fortfahren.
connect.declined_title: Anfrage abgelehnt
connect.declined_text: Das Gerät hat keinen Zugriff erhalten.

access.title: Sie haben keinen Zugriff
access.ask: Bitten Sie die Administration um Zugriff auf {app} oder verwenden Sie ein anderes Konto.
access.verify: "{need} Öffnen Sie den Link in unserer E-Mail an {email} und fahren Sie dann fort. Falls Sie keine E-Mail erhalten haben, lassen Sie sich einen neuen Link senden."
access.new_link: Neuen Link senden
access.link_sent: Wir senden Ihnen einen Link an {email}. Öffnen Sie ihn und kehren Sie dann zu dieser Seite zurück.
access.add_address_title: E-Mail-Adresse hinzufügen
access.add_address: "{need} Fügen Sie Ihrem Konto eine Adresse hinzu, bestätigen Sie sie und kehren Sie dann zu dieser Seite zurück."
access.open_account: Konto aufrufen
access.set_up_title: Zwei-Faktor-Authentifizierung einrichten
access.set_up: "{need} Dazu brauchen Sie eine Authenticator-App. Die Einrichtung dauert etwa eine Minute."
access.passkey_title: Mit Passkey anmelden
access.passkey: "{need} Mit Ihrem Passkey ist das erfüllt."
access.again: Erneut anmelden
access.back_to_app: Zurück zur App
access.unchanged: Es wurde nichts geändert.
access.go_back: Zurück

logout.title: Abmelden?
logout.text: Sie werden auch von den Apps abgemeldet, die Sie in diesem Browser geöffnet haben.
logout.done_title: Sie sind abgemeldet
logout.done_text: Sie wurden in diesem Browser von {brand} und den hier geöffneten Apps abgemeldet.
logout.not_signed_in: Dieser Browser ist nicht bei {brand} angemeldet. Falls eine App noch angemeldet ist, melden Sie sich an und beenden Sie deren Sitzung in Ihrem Konto unter „Geräte“.
logout.again: Erneut anmelden

failed.title: Das hat nicht geklappt
failed.not_found: Seite nicht gefunden
failed.link: Dieser Link ist nicht mehr gültig
failed.forbidden: Nicht erlaubt
failed.invitation: Diese Einladung ist nicht mehr gültig
failed.invitation_expired: Diese Einladung ist abgelaufen
failed.rate_limited: Zu viele Anfragen
failed.unavailable: Wir sind gleich wieder da
failed.internal: Ein Fehler ist aufgetreten
failed.home: Zur Startseite
failed.support: Support kontaktieren
failed.quote: "Wenn Sie um Hilfe bitten, nennen Sie diese Kennung: {id}"

account.area: Konto
account.console: Admin-Konsole
profile.title: Profil
profile.about: Ihre Angaben
profile.picture: URL des Profilbilds
profile.language_hint: Gilt für diese Seiten und unsere E-Mails an Sie.
profile.browser_language: Wie im Browser
profile.saved: Ihr Profil wurde gespeichert.
profile.address: E-Mail-Adresse
profile.verified: bestätigt
profile.unverified: nicht bestätigt
profile.send_link: Link senden
profile.link_sent: Der Link ist unterwegs.
profile.no_address: Sie haben keine Adresse hinterlegt.
profile.no_address_no_reset: Sie haben keine Adresse hinterlegt und können ein vergessenes Passwort daher nicht zurücksetzen.
profile.new_address: Neue Adresse
profile.change_address: Adresse ändern
profile.change_sent: Wir senden Ihnen einen Link an die neue Adresse. Die Änderung gilt erst, wenn Sie sie bestätigen.
profile.data_heading: Ihre Daten
profile.data_hint: Eine JSON-Datei mit Ihrem Profil, Ihren Organisationen, Geräten, Apps und Aktivitäten. Mit ihrem Inhalt kann sich niemand anmelden.
profile.download: Daten herunterladen
profile.delete_heading: Konto löschen
profile.delete_hint: Ihr Konto wird endgültig gelöscht und Sie werden überall abgemeldet.
profile.delete: Konto löschen
profile.delete_title: Ihr Konto löschen?
profile.delete_text: Das lässt sich nicht rückgängig machen. Organisationen ohne weitere Mitglieder werden ebenfalls gelöscht.
profile.deleted_title: Konto gelöscht
profile.deleted_text: Ihr Konto wurde gelöscht und alle Geräte wurden abgemeldet.

security.title: Sicherheit
totp.heading: Zwei-Faktor-Authentifizierung
totp.is_on: aktiv
totp.in_use: "Zur Anmeldung brauchen Sie einen Code aus Ihrer Authenticator-App. Verbleibende Wiederherstellungscodes: {count}."
totp.why_password: Wenn Sie Codes aus einer Authenticator-App nutzen, reicht ein gestohlenes Passwort nicht zur Anmeldung.
totp.why_mailbox: Wenn Sie Codes aus einer Authenticator-App nutzen, reicht ein gekapertes Postfach oder verknüpftes Konto nicht zur Anmeldung.
totp.must_keep: Für Ihr Konto ist die Zwei-Faktor-Authentifizierung Pflicht. Um die Authenticator-App zu ersetzen, fügen Sie zuerst einen Passkey hinzu oder wenden Sie sich an die Administration.
totp.set_up: Authenticator-App einrichten
totp.scan: Scannen Sie den QR-Code mit Ihrer Authenticator-App oder {link}.
totp.open_app: öffnen Sie ihn in einer App auf diesem Gerät
totp.qr: QR-Code mit dem unten stehenden Schlüssel
totp.key: "Oder geben Sie diesen Schlüssel ein:"
totp.first_code: Die sechs Ziffern, die die App gerade anzeigt. Beim Aktivieren werden Ihre anderen Geräte abgemeldet.
totp.submit: Aktivieren
totp.off: Deaktivieren
totp.off_title: Zwei-Faktor-Authentifizierung deaktivieren?
totp.off_text: Zur Anmeldung ist dann kein Code aus Ihrer Authenticator-App mehr nötig.
totp.removed: Die Zwei-Faktor-Authentifizierung wurde deaktiviert.
recovery.title: Speichern Sie diese Codes
recovery.text: Falls Sie Ihre Authenticator-App verlieren, können Sie sich mit jedem dieser Wiederherstellungscodes einmal anmelden. Bewahren Sie die Codes sicher auf, denn sie werden nicht noch einmal angezeigt. Frühere Codes gelten nicht mehr.
recovery.saved: Ich habe sie gespeichert
recovery.new: Neue Codes erstellen
recovery.replace_title: Ihre Codes ersetzen?
recovery.replace_text: Ihre bisherigen Wiederherstellungscodes werden dadurch ungültig.
recovery.replace: Codes ersetzen
passkeys.heading: Passkeys
passkeys.why: Melden Sie sich per Fingerabdruck, Gesichtserkennung oder Sicherheitsschlüssel an, ganz ohne Tippen.
passkeys.add: Passkey hinzufügen
passkeys.name: Name
passkeys.name_hint: Damit Sie Ihre Passkeys unterscheiden können, z. B. „Arbeitslaptop“.
passkeys.create: Passkey erstellen
passkeys.added: Ihr Passkey wurde hinzugefügt.
passkeys.added_on: Hinzugefügt am {date}
passkeys.last_used: zuletzt verwendet am {when}
passkeys.unused: noch nicht verwendet
passkeys.synced: synchronisiert
passkeys.name_of: Name des Passkeys {name}
passkeys.rename_one: "{name} umbenennen"
passkeys.remove_one: "{name} entfernen"
passkeys.renamed: Der Passkey wurde umbenannt.
passkeys.remove_title: Diesen Passkey entfernen?
passkeys.remove_text: Mit „{name}“ können Sie sich dann nicht mehr anmelden.
passkeys.remove_confirm: Passkey entfernen
passkeys.removed: Der Passkey wurde entfernt.
passkeys.unsupported: Für Passkeys brauchen Sie einen aktuellen Browser, in dem JavaScript aktiviert ist.
passkeys.duplicate: Auf diesem Gerät gibt es bereits einen Passkey für Ihr Konto.
passkeys.cancelled: Es wurde kein Passkey verwendet. Sie können es jederzeit erneut versuchen.
passkeys.failed: Der Passkey konnte gerade nicht verwendet werden. Versuchen Sie es gleich noch einmal.
providers.heading: Verknüpfte Konten
providers.linked: Verknüpft
providers.not_linked: Nicht verknüpft
providers.link: Verknüpfen
providers.unlink: Trennen
providers.link_one: "{provider} verknüpfen"
providers.unlink_one: "{provider} trennen"
providers.linked_notice: Das Konto wurde verknüpft. Sie können sich jetzt damit anmelden.
providers.unlink_title: Dieses Konto trennen?
providers.unlink_text: Sie können sich dann nicht mehr damit anmelden.
providers.unlink_text_groups: Sie können sich dann nicht mehr damit anmelden. Falls Sie über dieses Konto zu Gruppen gehören, verlieren Sie diese Mitgliedschaften und werden überall abgemeldet.
providers.unlinked: Das Konto wurde getrennt.

devices.title: Geräte
devices.signed_in: "{device} ist bei {app} angemeldet."
devices.signed_in_unnamed: "{device} ist bei der App angemeldet."
devices.this_browser: dieser Browser
devices.since: Angemeldet am {when}.
devices.since_from: Angemeldet am {when} über die IP-Adresse {ip}.
devices.last_active: Zuletzt aktiv am {when}.
devices.sign_out_one: "{device} abmelden"
devices.signed_out: Das Gerät wurde abgemeldet.
devices.everywhere: Überall abmelden
devices.everywhere_title: Überall abmelden?
devices.everywhere_text: Alle Geräte und Apps werden abgemeldet, auch dieses Gerät.
apps.tab: Apps
apps.title: Apps mit Zugriff
apps.none: Sie haben keiner App eines anderen Unternehmens Zugriff auf Ihr Konto erlaubt.
apps.unchecked: Name nicht geprüft
apps.on_device: Eine App auf einem Ihrer Geräte
apps.uses: nutzt {name}
apps.allowed_on: Erlaubt am {when}
apps.last_active: zuletzt aktiv am {when}
apps.idle: derzeit nicht angemeldet
apps.withdraw: Widerrufen
apps.withdraw_one: Zugriff für {app} widerrufen
apps.withdraw_title: Zugriff widerrufen?
apps.withdraw_text: "{app} wird abgemeldet und muss Sie erneut um Erlaubnis bitten."
apps.withdraw_confirm: Zugriff widerrufen
apps.withdrawn: Die App hat keinen Zugriff mehr.

organizations.title: Organisationen
organizations.none: Sie gehören keiner Organisation an. Erstellen Sie eine oder bitten Sie um eine Einladung.
organizations.summary: "Mitglieder: {members} · Tarif: {plan}"
organizations.new: Neue Organisation
organizations.create: Organisation erstellen
organizations.created: Die Organisation wurde erstellt.
organization.name: Name
organization.summary: "Tarif: {plan} · Mitglieder: {members} · Ihre Rolle: {role}"
organization.summary_seats: "Tarif: {plan} · Mitglieder: {members} von {seats} · Ihre Rolle: {role}"
organization.members: Mitglieder
organization.you: Sie
organization.role: Rolle
organization.role_of: Rolle von {member}
organization.save_role_of: Rolle von {member} speichern
organization.remove_one: "{member} entfernen"
organization.role_changed: Die Rolle wurde geändert.
organization.remove_title: Dieses Mitglied entfernen?
organization.remove_text: "{member} verliert sofort den Zugriff und kann nur mit einer neuen Einladung wieder beitreten."
organization.remove_confirm: Mitglied entfernen
organization.removed: Das Mitglied wurde entfernt.
organization.leave: Verlassen
organization.leave_title: Diese Organisation verlassen?
organization.leave_text: Sie können nur mit einer neuen Einladung wieder beitreten. Wenn Sie das einzige Mitglied sind, wird die Organisation gelöscht.
organization.left: Sie haben die Organisation verlassen.
organization.invitations: Einladungen
organization.invited_as: "Rolle: {role} · läuft am {date} ab"
organization.invite: Einladen
organization.invited: Die Einladung ist unterwegs.
organization.withdraw: Zurückziehen
organization.withdraw_one: Einladung an {email} zurückziehen
organization.withdrawn: Die Einladung wurde zurückgezogen.
organization.settings: Einstellungen
organization.renamed: Die Organisation wurde umbenannt.
organization.delete: Organisation löschen
organization.delete_title: Diese Organisation löschen?
organization.delete_text: Das lässt sich nicht rückgängig machen. Die Mitglieder werden von den Apps abgemeldet, in denen diese Organisation verwendet wird.
organization.deleted: Die Organisation wurde gelöscht.

activity.tab: Aktivitäten
activity.title: Letzte Aktivitäten
activity.none: In letzter Zeit gab es keine Aktivitäten.
activity.from: "Gerät: {device}, IP-Adresse: {ip}"
activity.from_ip: "IP-Adresse: {ip}"
activity.other: Für Ihr Konto wurde eine sonstige Aktivität erfasst.
event.login.succeeded: Sie haben sich angemeldet.
event.login.failed: Ein Anmeldeversuch ist fehlgeschlagen.
event.login.locked: Die Anmeldung wurde nach zu vielen Fehlversuchen vorübergehend blockiert.
event.login.challenged: Bei einer Anmeldung wurde die Zwei-Faktor-Authentifizierung verlangt.
event.login.reauthenticated: Sie haben Ihr Passwort bestätigt.
event.refresh.reused: Ein Gerät wurde abgemeldet, weil sein Token zweimal verwendet wurde.
event.refresh.ahead_of_database: Die Daten eines Geräts waren neuer als unser wiederhergestellter Datenstand.
event.session.ended: Ein Gerät wurde abgemeldet.
event.session.ended_all: Ihre Geräte wurden abgemeldet.
event.client.authorized: Sie haben sich bei einer App angemeldet.
event.code.reused: Eine App wurde abgemeldet, weil ihr Code zweimal verwendet wurde.
event.consent.given: Sie haben einer App Zugriff auf Ihr Konto erlaubt.
event.consent.withdrawn: Der Zugriff einer App auf Ihr Konto wurde widerrufen.
event.identity.linked: Ein anderes Konto wurde mit Ihrem verknüpft.
event.identity.unlinked: Ein verknüpftes Konto wurde getrennt.
event.mfa.enabled: Sie haben die Zwei-Faktor-Authentifizierung aktiviert.
event.mfa.disabled: Sie haben die Zwei-Faktor-Authentifizierung deaktiviert.
event.mfa.reset: Die Administration hat Ihre Zwei-Faktor-Authentifizierung zurückgesetzt.
event.mfa.recovery_codes_replaced: Sie haben Ihre Wiederherstellungscodes ersetzt.
event.mfa.recovery_code_used: Einer Ihrer Wiederherstellungscodes wurde verwendet.
event.passkey.added: Sie haben einen Passkey hinzugefügt.
event.passkey.removed: Ein Passkey wurde entfernt.
event.user.created: Ihr Konto wurde erstellt.
event.user.updated: Ihr Profil wurde geändert.
event.user.claimed: Ihr Konto wurde abgesichert. Die bisherigen Anmeldemethoden wurden entfernt.
event.user.unlocked: Die Administration hat die Anmeldung bei Ihrem Konto wieder freigegeben.
event.user.banned: Ihr Konto wurde gesperrt.
event.user.unbanned: Die Sperre Ihres Kontos wurde aufgehoben.
event.user.suspended: Ihr Konto wurde deaktiviert.
event.user.reactivated: Ihr Konto wurde wieder aktiviert.
event.user.role_changed: Ihre Rolle wurde geändert.
event.user.password_changed: Ihr Passwort wurde geändert.
event.user.password_reset: Ihr Passwort wurde zurückgesetzt.
event.user.password_reset_sent: Die Administration hat Ihnen einen Link zum Zurücksetzen Ihres Passworts gesendet.
event.user.email_change_requested: Sie haben eine Änderung Ihrer E-Mail-Adresse angefordert.
event.user.email_changed: Ihre E-Mail-Adresse wurde geändert.
event.user.email_disowned: Die Person, der die E-Mail-Adresse gehört, hat sie aus Ihrem Konto entfernt.
event.user.email_verified: Ihre E-Mail-Adresse wurde bestätigt.
event.user.data_exported: Sie haben Ihre Daten heruntergeladen.
event.group.member_added: Sie wurden zu einer Gruppe hinzugefügt.
event.group.member_removed: Sie wurden aus einer Gruppe entfernt.
event.org.created: Sie haben eine Organisation erstellt.
event.org.member_added: Sie sind einer Organisation beigetreten.
event.org.member_removed: Ihre Mitgliedschaft in einer Organisation wurde beendet.
event.org.member_role_changed: Ihre Rolle in einer Organisation wurde geändert.

invalid.required: Bitte füllen Sie dieses Feld aus.
invalid.too_long:
  one: Geben Sie höchstens {count} Zeichen ein.
  other: Geben Sie höchstens {count} Zeichen ein.
invalid.too_short:
  one: Das Passwort muss mindestens {count} Zeichen lang sein.
  other: Das Passwort muss mindestens {count} Zeichen lang sein.
invalid.password_classes: Das Passwort muss einen Großbuchstaben, einen Kleinbuchstaben, eine Ziffer und ein Sonderzeichen enthalten.
invalid.password_common: Dieses Passwort ist zu verbreitet oder zu leicht zu erraten.
invalid.username: "Verwenden Sie 3 bis 64 Zeichen: Buchstaben (a–z), Ziffern, Punkte, Bindestriche oder Unterstriche."
invalid.not_text: Erlaubt ist nur UTF-8-Text ohne NUL-Zeichen.
invalid.not_one_line: Erlaubt ist nur eine Textzeile ohne Steuerzeichen.
invalid.url: Geben Sie eine URL ein, die mit http oder https beginnt.
invalid.email: Geben Sie eine Adresse wie ada@example.com ein.
invalid.email_too_long: Diese Adresse ist zu lang.
invalid.email_unchanged: Das ist bereits Ihre Adresse.
invalid.locale: Geben Sie ein Sprachkürzel wie de oder pt-BR ein.
invalid.organization_needed: Ohne Einladung ist diese Angabe erforderlich.
invalid.organization_invited: Zusammen mit einer Einladung ist diese Angabe nicht möglich.
invalid.member_role: Wählen Sie „Admin“, „Mitglied“ oder „Lesezugriff“.
invalid.member_already: Die Person mit dieser Adresse ist bereits Mitglied.

error.wrong_login: Die Anmeldedaten sind falsch.
error.wrong_password: Das Passwort ist falsch.
error.attempts_left:
  one: Sie haben noch {count} Versuch, dann wird die Anmeldung vorübergehend blockiert.
  other: Sie haben noch {count} Versuche, dann wird die Anmeldung vorübergehend blockiert.
error.last_attempt: Das war vorerst der letzte Versuch.
error.locked: Zu viele Fehlversuche. Warten Sie {wait} und versuchen Sie es dann erneut.
error.rate_limited: Zu viele Anfragen. Warten Sie {wait} und versuchen Sie es dann erneut.
error.banned_until: Dieses Konto ist bis zum {when} gesperrt.
error.banned: Dieses Konto ist gesperrt.
error.suspended: Dieses Konto ist deaktiviert.
error.passwords_off: Passwörter sind hier deaktiviert. Melden Sie sich auf andere Weise an.
error.signup_by_invitation: Die Registrierung ist nur mit Einladung möglich.
error.signup_closed: Eine Registrierung ist nicht möglich.
error.signup_not_open: Sie können sich hier nicht selbst registrieren. Bitten Sie die Administration um ein Konto oder eine Einladung.
error.email_taken: Es gibt bereits ein Konto mit dieser Adresse.
error.username_taken: Es gibt bereits ein Konto mit diesem Benutzernamen.
error.address_unverified: Es gibt ein Konto mit dieser Adresse, aber sie wurde nie bestätigt. Melden Sie sich auf andere Weise bei diesem Konto an und bestätigen Sie dann die Adresse.
error.verify_first: Bestätigen Sie zuerst Ihre E-Mail-Adresse.
error.link_invalid: Dieser Link ist ungültig. Möglicherweise ist er abgelaufen oder wurde schon verwendet. Fordern Sie einen neuen an.
error.link_signed_out: Dieser Link ist ungültig, weil er auf einem inzwischen abgemeldeten Gerät angefordert wurde. Fordern Sie einen neuen an.
error.verified_since_reset: Diese Adresse wurde inzwischen bestätigt. Um das zugehörige Konto zu übernehmen, setzen Sie das Passwort zurück.
error.verified_since_sign_in: Diese Adresse wurde inzwischen bestätigt. Um das zugehörige Konto zu übernehmen, melden Sie sich mit der Adresse an.
error.mailed_codes_off: Die Anmeldung mit einem Code per E-Mail ist hier nicht aktiviert.
error.mailed_code_gone: Dieser Code ist abgelaufen, wurde schon verwendet oder zu oft falsch eingegeben. Fordern Sie einen neuen an.
error.mailed_code_wrong: Der Code ist falsch.
error.mailed_code_last: Der Code ist falsch. Das war der letzte Versuch. Fordern Sie einen neuen Code an.
error.needs_recent_login: Dafür darf Ihre Anmeldung höchstens zehn Minuten zurückliegen. Melden Sie sich erneut an oder bestätigen Sie Ihre Identität.
error.only_way_set_password: Das ist Ihre einzige Anmeldemethode. Legen Sie zuerst ein Passwort fest.
error.only_way_add_another: Das ist Ihre einzige Anmeldemethode. Fügen Sie zuerst eine weitere hinzu.
error.last_operator: Das ist das letzte aktive Konto mit der Rolle OPERATOR. Geben Sie zuerst einem anderen Konto die Rolle OPERATOR.
error.no_session: Diese Sitzung gibt es in Ihrem Konto nicht.

error.code_wrong: Der Code ist falsch oder wurde schon verwendet.
error.challenge_gone: Dieser Anmeldevorgang ist abgelaufen oder bereits abgeschlossen. Melden Sie sich erneut an.
error.no_factor: Für dieses Konto ist keine Zwei-Faktor-Authentifizierung eingerichtet.
error.enrollment_gone: Die Einrichtung der Zwei-Faktor-Authentifizierung wurde in dieser Sitzung nicht gestartet oder ist abgelaufen. Beginnen Sie von vorn.
error.factor_already: Für dieses Konto ist die Zwei-Faktor-Authentifizierung bereits aktiv. Deaktivieren Sie sie, bevor Sie sie neu einrichten.
error.use_passkey: Für dieses Konto gibt es einen Passkey. Melden Sie sich damit an und nehmen Sie dann die Änderung vor.
error.factor_needed: Für Ihr Konto ist die Zwei-Faktor-Authentifizierung Pflicht. Fügen Sie als Ersatz eine Authenticator-App oder einen Passkey hinzu oder lassen Sie die Zwei-Faktor-Authentifizierung von der Administration zurücksetzen.
error.passkey_adding_gone: Das Hinzufügen des Passkeys hat zu lange gedauert oder ist bereits abgeschlossen. Beginnen Sie von vorn.
error.passkey_limit:
  one: Pro Konto ist höchstens {count} Passkey möglich. Entfernen Sie zuerst einen.
  other: Pro Konto sind höchstens {count} Passkeys möglich. Entfernen Sie zuerst einen.
error.passkey_taken: Dieser Passkey ist bereits registriert.
error.passkey_login_gone: Dieser Anmeldevorgang hat zu lange gedauert oder ist bereits abgeschlossen. Versuchen Sie es erneut.
error.passkey_unknown: Dieser Passkey funktioniert hier nicht. Möglicherweise wurde er aus dem Konto entfernt.
error.passkeys_off: Für Passkeys braucht der Aussteller (issuer) einen Hostnamen statt einer IP-Adresse.

error.no_provider: Diesen Anbieter gibt es nicht.
error.attempt_gone: Dieser Anmeldevorgang ist abgelaufen, wurde bereits abgeschlossen oder in einem anderen Browser gestartet. Beginnen Sie von vorn.
error.provider_declined: Die Anmeldung wurde bei {provider} abgelehnt.
error.provider_domain: Dieses Konto bei {provider} hat keine bestätigte Adresse in einer zugelassenen Domain.
error.provider_group: Dieses Konto bei {provider} gehört zu keiner zugelassenen Gruppe.
error.provider_tenant: Dieses Konto bei {provider} gehört zu keiner zugelassenen Organisation.
error.provider_failed: Die Anmeldung bei {provider} ist fehlgeschlagen. Versuchen Sie es erneut.
error.provider_down: "{provider} ist nicht erreichbar. Versuchen Sie es gleich noch einmal oder melden Sie sich auf andere Weise an."
error.provider_no_address: Der Anbieter hat keine verwendbare E-Mail-Adresse übermittelt, daher wurde kein Konto erstellt. Hinterlegen und bestätigen Sie dort eine Adresse und versuchen Sie es dann erneut.
error.provider_address_taken: Es gibt bereits ein Konto mit dieser Adresse. Melden Sie sich auf andere Weise bei diesem Konto an und verknüpfen Sie es dann mit dem Anbieter.
error.identity_taken: Dieses Konto ist bereits mit einem anderen Benutzerkonto verknüpft.
error.not_linked: Dieser Anbieter ist nicht mit Ihrem Konto verknüpft.

error.needs_factor: Für {app} müssen Sie sich mit Zwei-Faktor-Authentifizierung anmelden.
error.account_needs_factor: Ihr Konto erfordert eine Anmeldung mit Zwei-Faktor-Authentifizierung.
error.needs_group: Für {app} müssen Sie Mitglied der Gruppe {groups} sein.
error.needs_role: Für {app} brauchen Sie mindestens die Rolle {role}.
error.needs_address: Für {app} brauchen Sie eine bestätigte E-Mail-Adresse.
error.request_expired: Dieser Anmeldevorgang ist abgelaufen. Kehren Sie zur App zurück und beginnen Sie von vorn.
error.pushed_request_gone: "Dieser Anmeldevorgang ist abgelaufen oder bereits abgeschlossen: Seine request_uri gilt nicht mehr. Kehren Sie zur App zurück und beginnen Sie von vorn."
error.app_unknown: "Die App, von der Sie kommen, ist unbekannt: Die client_id fehlt oder gehört zu keiner registrierten App."
error.redirect_unknown: Die redirect_uri der App fehlt oder steht nicht in ihren redirect_uris. Daher wurden Sie nicht zur App zurückgeleitet.
error.logout_redirect_unknown: Die post_logout_redirect_uri der App steht nicht in ihren post_logout_redirect_uris. Daher wurde nichts ausgeführt.
error.app_blocked: Diese App wurde von der Administration gesperrt.
error.app_gone: Diese App gibt es nicht mehr.
error.documents_busy: Gerade werden die Angaben zu vieler neuer Apps abgerufen. Versuchen Sie es gleich noch einmal.
error.no_consent: Sie haben dieser App keinen Zugriff erlaubt.
error.user_code_wrong: Der Code ist falsch oder abgelaufen. Vergleichen Sie ihn mit dem Code auf Ihrem Gerät.

error.not_a_member: Sie gehören keiner solchen Organisation an.
error.admins_only: Das können nur Admins der Organisation.
error.organization_limit: Sie haben bereits so viele Organisationen erstellt, wie pro Person erlaubt sind ({most}). Löschen Sie zuerst eine davon.
error.seats_used:
  one: Der Tarif der Organisation umfasst {count} Platz, und dieser ist belegt.
  other: Alle {count} Plätze im Tarif der Organisation sind belegt.
error.last_admin: "„{organization}“ hätte dann keinen Admin mehr. Geben Sie zuerst einem anderen Mitglied die Rolle „Admin“ oder löschen Sie die Organisation."
error.invitation_invalid: Diese Einladung ist ungültig. Möglicherweise wurde sie schon verwendet, ersetzt oder zurückgezogen.
error.invitation_expired: Diese Einladung ist abgelaufen. Bitten Sie um eine neue.
error.invitation_other_address: Diese Einladung gilt für eine andere Adresse.

error.form_foreign: Dieses Formular kam von einer anderen Website. Daher wurde nichts ausgeführt.
error.form_expired: Dieses Formular war abgelaufen. Daher wurde nichts ausgeführt. Prüfen Sie, ob Cookies erlaubt sind, und versuchen Sie es erneut.
error.no_route: Unter dieser Adresse gibt es keine Seite.
error.form_address: Diese Adresse nimmt nur ein Formular entgegen und lässt sich nicht direkt öffnen.
error.too_large: Der Inhalt der Anfrage ist größer als 64 KiB.
error.no_record: Diesen Eintrag gibt es nicht.
error.internal: Bei uns ist ein Fehler aufgetreten.
error.unavailable: Der Dienst ist nicht verfügbar. Versuchen Sie es gleich noch einmal.
error.not_accepted: Ihre Eingabe wurde nicht akzeptiert.
error.for_developers: Die Anfrage konnte nicht ausgeführt werden. Wenn Sie um Hilfe bitten, geben Sie die technischen Details weiter.
error.details: Technische Details
error.no_language: Diese Sprache ist nicht verfügbar.

mail.link_lasts: Der Link ist {wait} lang gültig.
mail.not_you_reset: Falls Sie das nicht waren, setzen Sie sofort Ihr Passwort zurück und prüfen Sie die Anmeldemethoden Ihres Kontos.
mail.not_you_sign_out: "Falls Sie das nicht waren, melden Sie sofort Ihre anderen Geräte ab und prüfen Sie die Anmeldemethoden Ihres Kontos: {url}"
mail.verify.subject: Bestätigen Sie Ihre E-Mail-Adresse
mail.verify.body: Bitte bestätigen Sie, dass diese Adresse zu Ihrem Konto bei {brand} gehört.
mail.verify.button: Adresse bestätigen
mail.verify.disown: Falls Sie sich nicht registriert haben, öffnen Sie den Link und wählen Sie „{button}“. Damit wird Ihre Adresse wieder frei.
mail.verify.not_you: Falls Sie sich nicht registriert haben, bestätigen Sie die Adresse nicht.
mail.verify.take_back: "Um Ihre Adresse zurückzubekommen, setzen Sie hier das Passwort zurück: {url}"
mail.reset.subject: Setzen Sie Ihr Passwort zurück
mail.reset.body: Jemand möchte das Passwort Ihres Kontos bei {brand} zurücksetzen.
mail.reset.button: Neues Passwort wählen
mail.reset.footer: Falls Sie das nicht waren, ignorieren Sie diese E-Mail. Ihr Passwort bleibt dann unverändert.
mail.code.subject: Ihr Anmeldecode
mail.code.body: Um sich bei {brand} anzumelden, geben Sie diesen Code dort ein, wo Sie ihn angefordert haben.
mail.code.footer: Der Code ist {wait} lang gültig und nur einmal verwendbar. Geben Sie ihn an niemanden weiter. Falls Sie ihn nicht angefordert haben, ignorieren Sie diese E-Mail.
mail.change_email.subject: Bestätigen Sie Ihre neue E-Mail-Adresse
mail.change_email.body: Bitte bestätigen Sie, dass Sie diese Adresse für Ihr Konto bei {brand} verwenden möchten.
mail.change_email.button: Adresse bestätigen
mail.change_email.footer: Falls Sie das nicht angefordert haben, ignorieren Sie diese E-Mail.
mail.email_change_asked.subject: Änderung Ihrer E-Mail-Adresse angefordert
mail.email_change_asked.body: Jemand ist in Ihrem Konto bei {brand} angemeldet und möchte die Adresse in {email} ändern. Die Änderung gilt erst, wenn sie über die neue Adresse bestätigt wird.
mail.email_change_asked.reset: Falls Sie das nicht waren, setzen Sie sofort unter {url} Ihr Passwort zurück. Damit brechen Sie die Änderung ab und die Person wird abgemeldet.
mail.email_change_asked.sign_out: Falls Sie das nicht waren, melden Sie sofort unter {url} Ihre anderen Geräte ab. Damit brechen Sie die Änderung ab.
mail.email_changed.subject: Ihre E-Mail-Adresse wurde geändert
mail.email_changed.body: Für Ihr Konto bei {brand} gilt jetzt {email} statt dieser Adresse.
mail.email_changed.footer: Falls Sie das nicht waren, wenden Sie sich sofort an den Support des Dienstes.
mail.invite.subject: Ihre Einladung zu {organization}
mail.invite.body: "{inviter} hat Sie eingeladen, der Organisation „{organization}“ bei {brand} mit der Rolle „{role}“ beizutreten."
mail.invite.body_from_staff: Die Administration hat Sie eingeladen, der Organisation „{organization}“ bei {brand} mit der Rolle „{role}“ beizutreten.
mail.invite.button: Einladung ansehen
mail.invite.footer: Falls Sie nicht beitreten möchten, ignorieren Sie diese E-Mail.
mail.user_invite.subject: Einladung zu {brand}
mail.user_invite.body: Die Administration hat Sie eingeladen, ein Konto bei {brand} zu erstellen.
mail.user_invite.body_with_role: Die Administration hat Sie eingeladen, ein Konto mit der Rolle {role} bei {brand} zu erstellen.
mail.user_invite.button: Konto erstellen
mail.user_invite.footer: Falls Sie kein Konto möchten, ignorieren Sie diese E-Mail.
mail.welcome.subject: Willkommen bei {brand}
mail.welcome.body: Die Administration hat für Sie ein Konto bei {brand} mit dieser Adresse erstellt.
mail.welcome.choose_password: Passwort wählen
mail.welcome.sign_in: Anmelden
mail.welcome.footer: Falls Sie diese E-Mail nicht erwartet haben, ignorieren Sie sie.
mail.reset_by_staff.body: Die Administration hat Ihnen diesen Link gesendet, damit Sie ein neues Passwort für Ihr Konto bei {brand} wählen können.
mail.reset_by_staff.footer: Falls Sie ihn nicht benötigen, ignorieren Sie diese E-Mail. Ihr Passwort bleibt dann unverändert.
mail.address_removed.subject: Ihre E-Mail-Adresse wurde aus einem Konto entfernt
mail.address_removed.body: Die Administration hat diese Adresse in einem Konto bei {brand} durch eine andere ersetzt. Mit dieser Adresse ist keine Anmeldung mehr möglich, und sie erhält keine E-Mails zu dem Konto mehr.
mail.address_removed.footer: Falls das Konto Ihnen gehört und Sie nicht darum gebeten haben, wenden Sie sich sofort an den Support des Dienstes. Falls Sie dort kein Konto haben, müssen Sie nichts tun.
mail.address_given.body: Die Administration hat die Adresse eines Kontos bei {brand} in diese geändert. Bestätigen Sie sie, falls das Konto Ihnen gehört.
mail.password_changed.subject: Ihr Passwort wurde geändert
mail.password_changed.body: "Das Passwort Ihres Kontos bei {brand} wurde geändert und andere Geräte wurden abgemeldet. Die Anmeldung mit Passkeys und verknüpften Konten ist weiterhin möglich. Hier können Sie diese prüfen: {url}"
mail.claimed.subject: Ihr Konto wurde abgesichert
mail.claimed.body: Sie haben soeben zum ersten Mal nachgewiesen, dass diese Adresse Ihnen gehört. Zuvor hätte sich jede beliebige Person damit bei {brand} registrieren können. Deshalb wurden das bisherige Passwort sowie die verknüpften Konten, Passkeys und Sitzungen dieses Kontos entfernt.
mail.claimed.footer: In Ihren Kontoeinstellungen können Sie Ihre Anmeldemethoden wieder hinzufügen.
mail.passkey_added.subject: Ein Passkey wurde hinzugefügt
mail.passkey_added.body: Für Ihr Konto bei {brand} ist jetzt die Anmeldung mit einem neuen Passkey möglich.
mail.passkey_removed.subject: Ein Passkey wurde entfernt
mail.passkey_removed.body: Für Ihr Konto bei {brand} ist die Anmeldung mit dem Passkey „{name}“ nicht mehr möglich.
mail.mfa_enabled.subject: Zwei-Faktor-Authentifizierung aktiviert
mail.mfa_enabled.body: Für Ihr Konto bei {brand} ist zur Anmeldung jetzt ein Code aus einer Authenticator-App oder ein Passkey nötig. Andere Geräte wurden abgemeldet.
mail.mfa_disabled.subject: Zwei-Faktor-Authentifizierung deaktiviert
mail.mfa_disabled.body: Für Ihr Konto bei {brand} ist zur Anmeldung kein Code mehr nötig.
mail.mfa_reset.subject: Zwei-Faktor-Authentifizierung zurückgesetzt
mail.mfa_reset.body: Die Administration hat die Zwei-Faktor-Authentifizierung für Ihr Konto bei {brand} deaktiviert. Zur Anmeldung ist daher kein Code mehr nötig.
mail.recovery_codes.subject: Ihre Wiederherstellungscodes wurden ersetzt
mail.recovery_codes.body: Die bisherigen Wiederherstellungscodes für Ihr Konto bei {brand} gelten nicht mehr.
mail.code_locked.subject: Zu viele falsche Codes
mail.code_locked.body: Jemand ist beim Anmelden in Ihrem Konto bei {brand} bis zur Zwei-Faktor-Authentifizierung gekommen und hat zu viele falsche Codes eingegeben. Möglicherweise kennt diese Person Ihr Passwort oder kann Ihre E-Mails lesen.
mail.identity_linked.subject: Ein Konto wurde verknüpft
mail.identity_linked.body: Für Ihr Konto bei {brand} ist jetzt die Anmeldung über ein Konto bei {provider} möglich.
mail.identity_linked.body_with_email: Für Ihr Konto bei {brand} ist jetzt die Anmeldung über ein Konto bei {provider} ({email}) möglich.
mail.identity_unlinked.subject: Ein verknüpftes Konto wurde getrennt
mail.identity_unlinked.body: Für Ihr Konto bei {brand} ist die Anmeldung über {provider} nicht mehr möglich.
