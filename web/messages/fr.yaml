# French, translated by a language model. en.yaml has notes on the messages.

common.optional: (facultatif)
common.or: ou
common.continue: Continuer
common.cancel: Annuler
common.save: Enregistrer
common.back: Retour
common.rename: Renommer
common.remove: Retirer
common.next_page: Page suivante
common.sign_out: Déconnexion
common.back_to_sign_in: Retour à la connexion
common.check_mail: Consultez vos e-mails
common.signed_in_as: "Compte connecté : {user}."
common.not_you: Ce n’est pas vous ?
common.destination: pour accéder à {app}
common.language: Langue
common.page_title: "{title} · {brand}"
links.terms: Conditions
links.privacy: Confidentialité
links.support: Assistance
join.sentences: "{first} {second}"
join.or: "{first} ou {second}"
join.label: "{label} :"

field.email: Adresse e-mail
field.login: Adresse e-mail ou nom d’utilisateur
field.username: Nom d’utilisateur
field.username_rule: "De 3 à 64 caractères : lettres (a-z), chiffres, points, tirets ou tirets bas."
field.name: Nom
field.organization: Organisation
field.code: Code
field.password: Mot de passe
field.new_password: Nouveau mot de passe
field.current_password: Mot de passe actuel

time.date: "{day} {month} {year}"
time.moment: "{date} à {time} UTC"
time.seconds:
  one: "{count} seconde"
  other: "{count} secondes"
time.minutes:
  one: "{count} minute"
  other: "{count} minutes"
time.hours:
  one: "{count} heure"
  other: "{count} heures"
time.days:
  one: "{count} jour"
  other: "{count} jours"
month.1: janv.
month.2: févr.
month.3: mars
month.4: avr.
month.5: mai
month.6: juin
month.7: juil.
month.8: août
month.9: sept.
month.10: oct.
month.11: nov.
month.12: déc.

role.admin: admin
role.member: membre
role.viewer: lecture seule

app.unnamed: L’application
app.this: cette application
app.quoted_name: "« {name} »"
app.unchecked_name: "« {name} » (nom non vérifié)"
device.browser_on_system: "{browser} sur {system}"
device.unknown: Un autre appareil

home.title: Bienvenue
home.text: Une seule connexion pour toutes les applications qui utilisent {brand}.
home.signed_in: Vous utilisez le compte {user}.
home.unverified: Votre adresse n’est pas encore confirmée. Ouvrez le lien de notre e-mail ou demandez-en un nouveau depuis votre compte.
home.account: Votre compte
home.developers: Pour le développement
home.discovery: Document de découverte

login.title: Connectez-vous
login.submit: Se connecter
login.again: Cette modification nécessite une connexion récente. Reconnectez-vous, puis recommencez.
login.passkey: Utiliser une clé d’accès
login.mail_code: Recevoir un code par e-mail
login.provider: Continuer avec {provider}
login.forgot: Mot de passe oublié ?
login.new_here: Pas encore de compte ?
login.register: Créer un compte
code.title: Saisissez votre code
code.hint: Les six chiffres de votre application d’authentification, ou un code de récupération.
code.confirm_hint: Le code de votre application d’authentification, ou un code de récupération.
code.submit: Valider
mailed_code.sent: Nous vous envoyons un code à l’adresse {email}.
mailed_code.resent: Nous vous envoyons un nouveau code à l’adresse {email}. Utilisez celui-ci, et non le précédent.
mailed_code.hint: Les huit chiffres indiqués dans le dernier e-mail.
mailed_code.resend: Envoyer un nouveau code

register.title: Créez votre compte
register.invited: Vous avez reçu une invitation à rejoindre {organization} avec le rôle « {role} ».
register.invited_by_staff: Vous avez reçu une invitation à rejoindre {brand}.
register.invited_as_staff: Vous avez reçu une invitation à rejoindre {brand}, avec le rôle {role}.
register.email_hint: Sans adresse, vous ne pourrez pas réinitialiser votre mot de passe en cas d’oubli.
register.agree_both: En créant un compte, vous acceptez les {terms} et prenez acte de la {privacy}.
register.agree_terms: En créant un compte, vous acceptez les {terms}.
register.agree_privacy: En créant un compte, vous prenez acte de la {privacy}.
register.terms: conditions d’utilisation
register.privacy: politique de confidentialité
register.submit: Créer le compte
register.have_account: Vous avez déjà un compte ?

password.length:
  one: Au moins {count} caractère.
  other: Au moins {count} caractères.
password.length_and_classes:
  one: Au moins {count} caractère, dont une majuscule, une minuscule, un chiffre et un caractère spécial.
  other: Au moins {count} caractères, dont une majuscule, une minuscule, un chiffre et un caractère spécial.
password.not_common: N’utilisez ni un mot de passe courant, ni une suite simple, ni votre adresse ou votre nom d’utilisateur.
password.show: Afficher le mot de passe
password.hide: Masquer le mot de passe
password.heading: Mot de passe
password.none: Vous n’avez pas encore de mot de passe.
password.set: Définir le mot de passe
password.change: Modifier le mot de passe
password.saved: Votre mot de passe a été enregistré et vos autres appareils ont été déconnectés.
forgot.title: Réinitialisez votre mot de passe
forgot.text: Saisissez votre adresse e-mail pour recevoir un lien.
forgot.submit: Envoyer le lien
forgot.sent: Si un compte existe pour {email}, vous allez recevoir un lien pour choisir un nouveau mot de passe.
reset.title: Choisissez un nouveau mot de passe
reset.account: Compte
reset.done_title: Mot de passe modifié
reset.done_text: Votre nouveau mot de passe a été enregistré et tous vos appareils ont été déconnectés.
reset.ready_title: Votre compte est prêt
reset.ready_text: Vous pouvez maintenant vous connecter avec votre adresse et ce mot de passe.

verify.title: Confirmez votre adresse
verify.made_on_device: Un compte a été créé avec l’adresse {email} le {when}, depuis {device}.
verify.made_unknown: Un compte a été créé avec l’adresse {email} le {when}, depuis un appareil inconnu.
verify.made_by_staff: Un administrateur a créé un compte avec l’adresse {email} le {when}.
verify.only_yours: Ne confirmez cette adresse que si ce compte est bien le vôtre.
verify.already: Cette adresse est déjà confirmée.
verify.submit: Confirmer l’adresse
verify.disown: Ce n’était pas moi
verify.done_title: Adresse confirmée
verify.done_text: Merci. Vous pouvez fermer cette page et revenir à l’application.
verify.freed_title: Votre adresse est libérée
verify.freed_text: Votre adresse a été retirée de ce compte et la personne qui l’a créé a été déconnectée.
verify.register: Créer votre propre compte
new_address.title: Confirmez votre nouvelle adresse
new_address.text: Votre compte utilisera désormais l’adresse {email}.
new_address.submit: Confirmer l’adresse
new_address.sign_in_text: Pour utiliser {email}, connectez-vous au compte qui en a fait la demande, avec l’adresse actuelle de ce compte. Si vous n’avez rien demandé, fermez cette page.
new_address.sign_in: Se connecter pour confirmer
new_address.done_title: Adresse modifiée
new_address.done_text: Utilisez la nouvelle adresse lors de votre prochaine connexion.
invitation.title: Rejoindre {organization}
invitation.text: Cette invitation est destinée à {email}, avec le rôle « {role} ».
invitation.accept: Accepter l’invitation
invitation.sign_in: Se connecter pour accepter
invitation.joined_title: Vous avez rejoint {organization}
invitation.joined_text: Vous pouvez fermer cette page et ouvrir l’application.

consent.title: Autoriser {app} ?
consent.device_title: Connecter {app} ?
consent.device_warning: Ne continuez que si vous êtes à l’origine de cette demande et que votre appareil affiche {code}.
consent.allow: Autoriser
consent.deny: Refuser
consent.returning: Redirection vers l’application
consent.intro: "{app} pourra :"
consent.intro_unchecked: "Cette application pourra :"
consent.identity: Connaître votre identité, votre rôle et votre organisation
consent.full_access: Accéder sans restriction à votre compte et agir en votre nom jusqu’à ce que vous déconnectiez l’application
consent.manage: Voir et modifier votre profil, gérer vos organisations et déconnecter vos autres appareils
consent.staff: Gérer les comptes d’autres personnes avec votre rôle {role}
consent.use_resource: Utiliser {name} en votre nom
consent.use_scope: Utiliser « {name} » en votre nom
scope.openid: Connaître votre identité
scope.profile: Voir votre nom, votre nom d’utilisateur et votre photo
scope.email: Voir votre adresse e-mail
scope.offline_access: Conserver cet accès en votre absence
scope.groups: Voir les groupes dont vous faites partie
scope.roles: Voir votre rôle général et votre rôle dans votre organisation
unchecked.warning: "Personne n’a vérifié le nom de cette application : elle l’a choisi elle-même. Ne continuez que si vous êtes à l’origine de cette demande et que vous faites confiance à ce qui est indiqué ci-dessous."
unchecked.described_by: Description fournie par
unchecked.goes_to: Destinataire de l’accès
unchecked.scheme: Toute application de cet appareil qui ouvre les liens {scheme}
unchecked.loopback: Toute application de cet appareil joignable à l’adresse {host}
connect.title: Connecter un appareil
connect.text: Saisissez le code affiché sur votre appareil.
connect.done_title: Appareil connecté
connect.done_text: Vous pouvez fermer cette page et continuer sur votre appareil.
connect.declined_title: Demande refusée
connect.declined_text: Aucun accès n’a été accordé à l’appareil.

access.title: Accès refusé
access.ask: Demandez à un administrateur l’accès à {app}, ou utilisez un autre compte.
access.verify: "{need} Ouvrez le lien que nous avons envoyé à {email}, puis continuez. Si vous n’avez pas reçu cet e-mail, demandez un nouveau lien."
access.new_link: Envoyer un nouveau lien
access.link_sent: Nous vous envoyons un lien à l’adresse {email}. Ouvrez-le, puis revenez sur cette page.
access.add_address_title: Ajoutez une adresse e-mail
access.add_address: "{need} Ajoutez-en une à votre compte, confirmez-la, puis revenez sur cette page."
access.open_account: Accéder à votre compte
access.set_up_title: Configurez la validation en deux étapes
access.set_up: "{need} Il vous faut une application d’authentification. Comptez environ une minute."
access.passkey_title: Connectez-vous avec votre clé d’accès
access.passkey: "{need} Votre clé d’accès remplit cette condition."
access.again: Se reconnecter
access.back_to_app: Retour à l’application
access.unchanged: Rien n’a été modifié.
access.go_back: Retour

logout.title: Se déconnecter ?
logout.text: Vos sessions seront aussi fermées dans les applications ouvertes avec ce navigateur.
logout.done_title: Déconnexion effectuée
logout.done_text: Ce navigateur n’est plus connecté à {brand} ni aux applications qui y ont été ouvertes.
logout.not_signed_in: Ce navigateur n’est pas connecté à {brand}. Si une application l’est encore, connectez-vous et fermez sa session dans la rubrique « Appareils » de votre compte.
logout.again: Se reconnecter

failed.title: L’opération a échoué
failed.not_found: Page introuvable
failed.link: Ce lien n’est plus valide
failed.forbidden: Action non autorisée
failed.invitation: Cette invitation n’est plus valide
failed.invitation_expired: Cette invitation a expiré
failed.rate_limited: Trop de requêtes
failed.unavailable: De retour dans un instant
failed.internal: Une erreur s’est produite
failed.home: Aller à l’accueil
failed.support: Contacter l’assistance
failed.quote: Si vous demandez de l’aide, indiquez la référence {id}

account.area: Compte
account.console: Administration
profile.title: Profil
profile.about: Vos informations
profile.picture: URL de la photo
profile.language_hint: Pour ces pages et les e-mails que nous vous envoyons.
profile.browser_language: Langue du navigateur
profile.saved: Votre profil a été enregistré.
profile.address: Adresse e-mail
profile.verified: confirmée
profile.unverified: non confirmée
profile.send_link: Envoyer un lien
profile.link_sent: Vous allez recevoir un lien.
profile.no_address: Vous n’avez pas indiqué d’adresse.
profile.no_address_no_reset: Vous n’avez pas indiqué d’adresse. Vous ne pourrez donc pas réinitialiser votre mot de passe en cas d’oubli.
profile.new_address: Nouvelle adresse
profile.change_address: Modifier l’adresse
profile.change_sent: Nous vous envoyons un lien à la nouvelle adresse. Rien ne change tant que vous ne l’avez pas confirmée.
profile.data_heading: Vos données
profile.data_hint: Un fichier JSON avec votre profil, vos organisations, vos appareils, vos applications et votre activité. Il ne contient rien qui permette de se connecter.
profile.download: Télécharger vos données
profile.delete_heading: Supprimer votre compte
profile.delete_hint: Votre compte sera définitivement supprimé et toutes vos sessions seront fermées.
profile.delete: Supprimer le compte
profile.delete_title: Supprimer votre compte ?
profile.delete_text: Cette action est irréversible. Les organisations sans autre membre seront aussi supprimées.
profile.deleted_title: Compte supprimé
profile.deleted_text: Votre compte a été supprimé et tous vos appareils ont été déconnectés.

security.title: Sécurité
totp.heading: Validation en deux étapes
totp.is_on: activée
totp.in_use: "Un code de votre application d’authentification est demandé à la connexion. Codes de récupération restants : {count}."
totp.why_password: Grâce au code d’une application d’authentification, un mot de passe volé ne suffit pas pour se connecter.
totp.why_mailbox: Grâce au code d’une application d’authentification, pirater votre messagerie ou un compte associé ne suffit pas pour se connecter.
totp.must_keep: La validation en deux étapes est obligatoire pour votre compte. Pour remplacer cette méthode, ajoutez d’abord une clé d’accès ou contactez un administrateur.
totp.set_up: Configurer la validation
totp.scan: Scannez ce code QR avec votre application d’authentification ou {link}.
totp.open_app: ouvrez-le dans une application de cet appareil
totp.qr: Code QR contenant la clé ci-dessous
totp.key: "Ou saisissez cette clé :"
totp.first_code: Les six chiffres que l’application affiche en ce moment. L’activation déconnectera vos autres appareils.
totp.submit: Activer
totp.off: Désactiver
totp.off_title: Désactiver la validation en deux étapes ?
totp.off_text: Le code de votre application d’authentification ne sera plus demandé à la connexion.
totp.removed: La validation en deux étapes a été désactivée.
recovery.title: Enregistrez vos codes de récupération
recovery.text: "Si vous perdez votre application d’authentification, chacun de ces codes vous permet de vous connecter une fois. Conservez-les en lieu sûr : ils ne seront plus affichés. Les codes précédents ne fonctionnent plus."
recovery.saved: Je les ai enregistrés
recovery.new: Obtenir de nouveaux codes
recovery.replace_title: Remplacer vos codes de récupération ?
recovery.replace_text: Vos codes actuels ne fonctionneront plus.
recovery.replace: Remplacer les codes
passkeys.heading: Clés d’accès
passkeys.why: Connectez-vous sans rien saisir, avec votre empreinte digitale, votre visage ou une clé de sécurité.
passkeys.add: Ajouter une clé d’accès
passkeys.name: Nom
passkeys.name_hint: Pour la distinguer des autres, par exemple « Ordinateur du bureau ».
passkeys.create: Créer la clé d’accès
passkeys.added: Votre clé d’accès a été ajoutée.
passkeys.added_on: Ajoutée le {date}
passkeys.last_used: dernière utilisation le {when}
passkeys.unused: pas encore utilisée
passkeys.synced: synchronisée
passkeys.name_of: Nom de la clé d’accès {name}
passkeys.rename_one: Renommer {name}
passkeys.remove_one: Retirer {name}
passkeys.renamed: La clé d’accès a été renommée.
passkeys.remove_title: Retirer cette clé d’accès ?
passkeys.remove_text: Vous ne pourrez plus vous connecter avec « {name} ».
passkeys.remove_confirm: Retirer la clé d’accès
passkeys.removed: La clé d’accès a été retirée.
passkeys.unsupported: Les clés d’accès nécessitent un navigateur récent, avec JavaScript activé.
passkeys.duplicate: Cet appareil a déjà une clé d’accès pour votre compte.
passkeys.cancelled: Aucune clé d’accès n’a été utilisée. Réessayez quand vous le souhaitez.
passkeys.failed: Impossible d’utiliser la clé d’accès pour le moment. Réessayez dans un instant.
providers.heading: Comptes associés
providers.linked: Associé
providers.not_linked: Non associé
providers.link: Associer
providers.unlink: Dissocier
providers.link_one: Associer {provider}
providers.unlink_one: Dissocier {provider}
providers.linked_notice: Le compte a été associé. Vous pouvez désormais l’utiliser pour vous connecter.
providers.unlink_title: Dissocier ce compte ?
providers.unlink_text: Vous ne pourrez plus l’utiliser pour vous connecter.
providers.unlink_text_groups: Vous ne pourrez plus l’utiliser pour vous connecter. Si vous faites partie de groupes grâce à ce compte, vous les quitterez et toutes vos sessions seront fermées.
providers.unlinked: Le compte a été dissocié.

devices.title: Appareils
devices.signed_in: "{device} est connecté à {app}."
devices.signed_in_unnamed: "{device} est connecté à l’application."
devices.this_browser: ce navigateur
devices.since: Connexion le {when}.
devices.since_from: Connexion le {when}, depuis l’adresse IP {ip}.
devices.last_active: Dernière activité le {when}.
devices.sign_out_one: "Déconnexion : {device}"
devices.signed_out: L’appareil a été déconnecté.
devices.everywhere: Tout déconnecter
devices.everywhere_title: Tout déconnecter ?
devices.everywhere_text: Tous vos appareils, y compris celui-ci, et toutes vos applications seront déconnectés.
apps.tab: Applications
apps.title: Applications autorisées
apps.none: Vous n’avez autorisé aucune application tierce à utiliser votre compte.
apps.unchecked: nom non vérifié
apps.on_device: Une application sur l’un de vos appareils
apps.uses: utilise {name}
apps.allowed_on: Autorisée le {when}
apps.last_active: dernière activité le {when}
apps.idle: non connectée actuellement
apps.withdraw: Révoquer
apps.withdraw_one: Révoquer l’accès pour {app}
apps.withdraw_title: Révoquer l’accès ?
apps.withdraw_text: L’application {app} sera déconnectée et devra vous redemander l’autorisation.
apps.withdraw_confirm: Révoquer l’accès
apps.withdrawn: L’application n’a plus accès à votre compte.

organizations.title: Organisations
organizations.none: Vous ne faites partie d’aucune organisation. Créez-en une ou demandez une invitation.
organizations.summary: "Membres : {members} · forfait : {plan}"
organizations.new: Nouvelle organisation
organizations.create: Créer l’organisation
organizations.created: L’organisation a été créée.
organization.name: Nom
organization.summary: "Forfait : {plan} · membres : {members} · votre rôle : {role}"
organization.summary_seats: "Forfait : {plan} · membres : {members} sur {seats} · votre rôle : {role}"
organization.members: Membres
organization.you: vous
organization.role: Rôle
organization.role_of: Rôle de {member}
organization.save_role_of: Enregistrer le rôle de {member}
organization.remove_one: Retirer {member}
organization.role_changed: Le rôle a été modifié.
organization.remove_title: Retirer ce membre ?
organization.remove_text: "{member} perdra immédiatement son accès et aura besoin d’une nouvelle invitation pour revenir."
organization.remove_confirm: Retirer le membre
organization.removed: Le membre a été retiré.
organization.leave: Quitter
organization.leave_title: Quitter cette organisation ?
organization.leave_text: Il vous faudra une nouvelle invitation pour revenir. Si l’organisation n’a pas d’autre membre, elle sera supprimée.
organization.left: Vous avez quitté l’organisation.
organization.invitations: Invitations
organization.invited_as: "Rôle : {role} · expire le {date}"
organization.invite: Inviter
organization.invited: L’invitation est en cours d’envoi.
organization.withdraw: Annuler
organization.withdraw_one: Annuler l’invitation envoyée à {email}
organization.withdrawn: L’invitation a été annulée.
organization.settings: Paramètres
organization.renamed: L’organisation a été renommée.
organization.delete: Supprimer l’organisation
organization.delete_title: Supprimer cette organisation ?
organization.delete_text: Cette action est irréversible. Les membres seront déconnectés des applications qui utilisent cette organisation.
organization.deleted: L’organisation a été supprimée.

activity.tab: Activité
activity.title: Activité récente
activity.none: Aucune activité récente.
activity.from: Depuis {device}, à l’adresse IP {ip}.
activity.from_ip: Depuis l’adresse IP {ip}.
activity.other: Une autre activité a été enregistrée sur votre compte.
event.login.succeeded: Connexion à votre compte réussie.
event.login.failed: Une tentative de connexion a échoué.
event.login.locked: La connexion a été temporairement bloquée après de trop nombreux échecs.
event.login.challenged: La validation en deux étapes a été demandée lors d’une connexion.
event.login.reauthenticated: Vous avez confirmé votre mot de passe.
event.refresh.reused: Un appareil a été déconnecté, car son jeton a été utilisé deux fois.
event.refresh.ahead_of_database: Un appareil avait des données plus récentes que celles que nous avons restaurées.
event.session.ended: Un appareil a été déconnecté.
event.session.ended_all: Vos appareils ont été déconnectés.
event.client.authorized: Connexion à une application réussie.
event.code.reused: Une application a été déconnectée, car son code a été utilisé deux fois.
event.consent.given: Vous avez autorisé une application à utiliser votre compte.
event.consent.withdrawn: L’accès d’une application à votre compte a été révoqué.
event.identity.linked: Un autre compte a été associé au vôtre.
event.identity.unlinked: Un compte a été dissocié du vôtre.
event.mfa.enabled: Vous avez activé la validation en deux étapes.
event.mfa.disabled: Vous avez désactivé la validation en deux étapes.
event.mfa.reset: Un administrateur a réinitialisé votre validation en deux étapes.
event.mfa.recovery_codes_replaced: Vous avez remplacé vos codes de récupération.
event.mfa.recovery_code_used: Un de vos codes de récupération a été utilisé.
event.passkey.added: Vous avez ajouté une clé d’accès.
event.passkey.removed: Une clé d’accès a été retirée.
event.user.created: Votre compte a été créé.
event.user.updated: Votre profil a été modifié.
event.user.claimed: Votre compte a été sécurisé et ses anciennes méthodes de connexion ont été retirées.
event.user.unlocked: Un administrateur a débloqué votre compte.
event.user.banned: Votre compte a été banni.
event.user.unbanned: Le bannissement de votre compte a été levé.
event.user.suspended: Votre compte a été suspendu.
event.user.reactivated: Votre compte a été réactivé.
event.user.role_changed: Votre rôle a été modifié.
event.user.password_changed: Votre mot de passe a été modifié.
event.user.password_reset: Votre mot de passe a été réinitialisé.
event.user.password_reset_sent: Un administrateur vous a envoyé un lien pour réinitialiser votre mot de passe.
event.user.email_change_requested: Vous avez demandé à modifier votre adresse e-mail.
event.user.email_changed: Votre adresse e-mail a été modifiée.
event.user.email_disowned: La personne à qui appartient l’adresse e-mail l’a retirée de votre compte.
event.user.email_verified: Votre adresse e-mail a été confirmée.
event.user.data_exported: Vous avez téléchargé vos données.
event.group.member_added: Votre compte a été ajouté à un groupe.
event.group.member_removed: Votre compte a été retiré d’un groupe.
event.org.created: Vous avez créé une organisation.
event.org.member_added: Vous avez rejoint une organisation.
event.org.member_removed: Vous avez cessé d’être membre d’une organisation.
event.org.member_role_changed: Votre rôle dans une organisation a été modifié.

invalid.required: Ce champ est obligatoire.
invalid.too_long:
  one: Saisissez {count} caractère au maximum.
  other: Saisissez {count} caractères au maximum.
invalid.too_short:
  one: Le mot de passe doit contenir au moins {count} caractère.
  other: Le mot de passe doit contenir au moins {count} caractères.
invalid.password_classes: Le mot de passe doit contenir une majuscule, une minuscule, un chiffre et un caractère spécial.
invalid.password_common: Ce mot de passe est trop courant ou trop facile à deviner.
invalid.username: "Utilisez de 3 à 64 caractères : lettres (a-z), chiffres, points, tirets ou tirets bas."
invalid.not_text: Saisissez du texte UTF-8 sans caractère NUL.
invalid.not_one_line: Saisissez une seule ligne de texte, sans caractère de contrôle.
invalid.url: Saisissez une URL commençant par http ou https.
invalid.email: Saisissez une adresse du type ada@example.com.
invalid.email_too_long: Cette adresse est trop longue.
invalid.email_unchanged: C’est déjà votre adresse.
invalid.locale: Saisissez un code de langue, comme « de » ou « pt-BR ».
invalid.organization_needed: Ce champ est obligatoire, sauf si vous avez une invitation.
invalid.organization_invited: Ce champ doit rester vide si vous avez une invitation.
invalid.member_role: Choisissez « admin », « membre » ou « lecture seule ».
invalid.member_already: Cette adresse appartient à une personne déjà membre.

error.wrong_login: Identifiant ou mot de passe incorrect.
error.wrong_password: Le mot de passe est incorrect.
error.attempts_left:
  one: Il reste {count} tentative avant un blocage temporaire.
  other: Il reste {count} tentatives avant un blocage temporaire.
error.last_attempt: C’était la dernière tentative pour le moment.
error.locked: Trop de tentatives incorrectes. Réessayez dans {wait}.
error.rate_limited: Trop de requêtes. Réessayez dans {wait}.
error.banned_until: Ce compte est banni jusqu’au {when}.
error.banned: Ce compte est banni.
error.suspended: Ce compte est suspendu.
error.passwords_off: Les mots de passe sont désactivés sur ce service. Connectez-vous autrement.
error.signup_by_invitation: L’inscription se fait uniquement sur invitation.
error.signup_closed: Les inscriptions sont fermées.
error.signup_not_open: Les inscriptions ne sont pas ouvertes. Demandez un compte ou une invitation à un administrateur.
error.email_taken: Un compte existe déjà avec cette adresse.
error.username_taken: Un compte existe déjà avec ce nom d’utilisateur.
error.address_unverified: Un compte existe avec cette adresse, mais elle n’a jamais été confirmée. Connectez-vous autrement à ce compte, puis confirmez l’adresse.
error.verify_first: Confirmez d’abord votre adresse e-mail.
error.link_invalid: Ce lien n’est pas valide. Il a peut-être expiré ou déjà été utilisé. Demandez-en un nouveau.
error.link_signed_out: Ce lien n’est pas valide, car l’appareil qui l’a demandé a été déconnecté. Demandez un nouveau lien.
error.verified_since_reset: Cette adresse a été confirmée entre-temps. Pour prendre le contrôle du compte correspondant, réinitialisez le mot de passe.
error.verified_since_sign_in: Cette adresse a été confirmée entre-temps. Pour prendre le contrôle du compte correspondant, connectez-vous avec cette adresse.
error.mailed_codes_off: La connexion avec un code reçu par e-mail n’est pas activée sur ce service.
error.mailed_code_gone: Ce code a expiré, a déjà été utilisé ou a fait l’objet de trop de tentatives. Demandez-en un nouveau.
error.mailed_code_wrong: Le code est incorrect.
error.mailed_code_last: Le code est incorrect et c’était la dernière tentative. Demandez un nouveau code.
error.needs_recent_login: Cette action nécessite une connexion datant de moins de dix minutes. Reconnectez-vous ou confirmez votre identité.
error.only_way_set_password: C’est votre seule méthode de connexion. Définissez d’abord un mot de passe.
error.only_way_add_another: C’est votre seule méthode de connexion. Ajoutez-en d’abord une autre.
error.last_operator: C’est le dernier compte OPERATOR actif. Attribuez d’abord le rôle OPERATOR à un autre compte.
error.no_session: Cette session n’existe pas sur votre compte.

error.code_wrong: Le code est incorrect ou a déjà été utilisé.
error.challenge_gone: Cette demande de connexion a expiré ou a déjà été traitée. Reconnectez-vous.
error.no_factor: La validation en deux étapes n’est pas activée sur ce compte.
error.enrollment_gone: La configuration de la validation en deux étapes n’a pas été lancée dans cette session ou a expiré. Veuillez recommencer.
error.factor_already: La validation en deux étapes est déjà activée sur ce compte. Désactivez-la avant de la reconfigurer.
error.use_passkey: Ce compte a une clé d’accès. Utilisez-la pour vous connecter, puis effectuez cette modification.
error.factor_needed: La validation en deux étapes est obligatoire pour votre compte. Ajoutez une application d’authentification ou une clé d’accès pour remplacer cette méthode, ou demandez à un administrateur de la réinitialiser.
error.passkey_adding_gone: L’ajout de cette clé d’accès a pris trop de temps ou est déjà terminé. Veuillez recommencer.
error.passkey_limit:
  one: Un compte est limité à {count} clé d’accès. Retirez-en d’abord une.
  other: Un compte est limité à {count} clés d’accès. Retirez-en d’abord une.
error.passkey_taken: Cette clé d’accès est déjà enregistrée.
error.passkey_login_gone: Cette demande de connexion a pris trop de temps ou a déjà été traitée. Veuillez réessayer.
error.passkey_unknown: Cette clé d’accès ne fonctionne pas ici. Elle a peut-être été retirée du compte.
error.passkeys_off: Les clés d’accès nécessitent un émetteur (issuer) doté d’un nom d’hôte, et non d’une adresse IP.

error.no_provider: Ce fournisseur n’existe pas.
error.attempt_gone: Cette demande de connexion a expiré, a déjà été traitée ou a été lancée dans un autre navigateur. Veuillez recommencer.
error.provider_declined: La connexion a été refusée sur {provider}.
error.provider_domain: Ce compte {provider} n’a aucune adresse confirmée dans un domaine autorisé.
error.provider_group: Ce compte {provider} ne fait partie d’aucun groupe autorisé.
error.provider_tenant: Ce compte {provider} ne fait partie d’aucune organisation autorisée.
error.provider_failed: La connexion avec {provider} a échoué. Veuillez réessayer.
error.provider_down: "{provider} est injoignable. Réessayez dans un instant ou connectez-vous autrement."
error.provider_no_address: Le fournisseur n’a transmis aucune adresse e-mail utilisable. Le compte n’a donc pas été créé. Ajoutez et confirmez une adresse chez ce fournisseur, puis réessayez.
error.provider_address_taken: Un compte existe déjà avec cette adresse. Connectez-vous autrement à ce compte, puis associez-y ce fournisseur.
error.identity_taken: Ce compte est déjà associé à un autre compte utilisateur.
error.not_linked: Ce fournisseur n’est pas associé à votre compte.

error.needs_factor: Pour utiliser {app}, vous devez vous connecter avec la validation en deux étapes.
error.account_needs_factor: Votre compte exige une connexion avec validation en deux étapes.
error.needs_group: Pour utiliser {app}, vous devez faire partie du groupe {groups}.
error.needs_role: Pour utiliser {app}, vous devez avoir le rôle {role} ou un rôle supérieur.
error.needs_address: Pour utiliser {app}, vous devez avoir une adresse e-mail confirmée.
error.request_expired: Cette demande de connexion a expiré. Revenez à l’application et recommencez.
error.pushed_request_gone: "Cette demande de connexion a expiré ou a déjà été traitée : son paramètre request_uri n’est plus valide. Revenez à l’application et recommencez."
error.app_unknown: "L’application d’où vous venez est inconnue : son paramètre client_id est absent ou ne correspond à aucune application enregistrée."
error.redirect_unknown: Le paramètre redirect_uri de l’application est absent ou ne figure pas parmi ses redirect_uris. La redirection vers l’application n’a donc pas eu lieu.
error.logout_redirect_unknown: Le paramètre post_logout_redirect_uri de l’application ne figure pas parmi ses post_logout_redirect_uris. Aucune action n’a donc été effectuée.
error.app_blocked: Cette application a été bloquée par un administrateur.
error.app_gone: Cette application n’existe plus.
error.documents_busy: Trop de descriptions de nouvelles applications sont en cours de chargement. Réessayez dans un instant.
error.no_consent: Vous n’avez accordé aucune autorisation à cette application.
error.user_code_wrong: Ce code est incorrect ou a expiré. Comparez-le à celui qu’affiche votre appareil.

error.not_a_member: Vous ne faites pas partie de cette organisation.
error.admins_only: Cette action est réservée aux admins de l’organisation.
error.organization_limit: Vous avez créé le nombre maximal d’organisations par personne ({most}). Supprimez-en d’abord une.
error.seats_used:
  one: Le forfait de l’organisation comprend {count} place, déjà occupée.
  other: Les {count} places du forfait de l’organisation sont toutes occupées.
error.last_admin: "« {organization} » n’aurait plus d’admin. Attribuez d’abord ce rôle à un autre membre, ou supprimez l’organisation."
error.invitation_invalid: Cette invitation n’est pas valide. Elle a peut-être été utilisée, remplacée ou annulée.
error.invitation_expired: Cette invitation a expiré. Demandez-en une nouvelle.
error.invitation_other_address: Cette invitation est destinée à une autre adresse.

error.form_foreign: Ce formulaire provient d’un autre site. Aucune action n’a donc été effectuée.
error.form_expired: Ce formulaire a expiré. Aucune action n’a donc été effectuée. Vérifiez que les cookies sont autorisés, puis réessayez.
error.no_route: Aucune page n’existe à cette adresse.
error.form_address: Cette adresse ne fait que recevoir un formulaire et ne peut pas être ouverte directement.
error.too_large: Le contenu de la requête dépasse 64 Kio.
error.no_record: Cet élément n’existe pas.
error.internal: Une erreur s’est produite de notre côté.
error.unavailable: Le service est indisponible. Réessayez dans un instant.
error.not_accepted: Votre saisie n’a pas été acceptée.
error.for_developers: La requête n’a pas pu aboutir. Si vous demandez de l’aide, transmettez les détails techniques.
error.details: Détails techniques
error.no_language: Cette langue n’est pas disponible.

mail.link_lasts: Le lien est valide pendant {wait}.
mail.not_you_reset: Si ce n’était pas vous, réinitialisez immédiatement votre mot de passe et vérifiez les méthodes de connexion de votre compte.
mail.not_you_sign_out: Si ce n’était pas vous, déconnectez immédiatement vos autres appareils et vérifiez les méthodes de connexion de votre compte sur {url}
mail.verify.subject: Confirmez votre adresse e-mail
mail.verify.body: Confirmez que cette adresse est bien celle de votre compte {brand}.
mail.verify.button: Confirmer l’adresse
mail.verify.disown: Si vous n’avez pas créé de compte, ouvrez le lien et choisissez « {button} ». Votre adresse sera alors libérée.
mail.verify.not_you: Si vous n’avez pas créé de compte, ne confirmez pas cette adresse.
mail.verify.take_back: Pour récupérer votre adresse, réinitialisez le mot de passe sur {url}
mail.reset.subject: Réinitialisez votre mot de passe
mail.reset.body: Quelqu’un a demandé à réinitialiser le mot de passe de votre compte {brand}.
mail.reset.button: Choisir un nouveau mot de passe
mail.reset.footer: "Si ce n’était pas vous, ignorez ce message : votre mot de passe restera inchangé."
mail.code.subject: Votre code de connexion
mail.code.body: Pour vous connecter à {brand}, saisissez ce code là où vous l’avez demandé.
mail.code.footer: Ce code à usage unique est valide pendant {wait}. Ne le communiquez à personne. Si vous ne l’avez pas demandé, ignorez ce message.
mail.change_email.subject: Confirmez votre nouvelle adresse e-mail
mail.change_email.body: Confirmez que vous souhaitez utiliser cette adresse pour votre compte {brand}.
mail.change_email.button: Confirmer l’adresse
mail.change_email.footer: Si vous n’êtes pas à l’origine de cette demande, ignorez ce message.
mail.email_change_asked.subject: Demande de modification de votre adresse e-mail
mail.email_change_asked.body: Une personne connectée à votre compte {brand} a demandé à remplacer l’adresse du compte par {email}. Rien ne change tant que cette nouvelle adresse n’est pas confirmée.
mail.email_change_asked.reset: Si ce n’était pas vous, réinitialisez immédiatement votre mot de passe sur {url} pour annuler la modification et déconnecter cette personne.
mail.email_change_asked.sign_out: Si ce n’était pas vous, déconnectez immédiatement vos autres appareils sur {url} pour annuler la modification.
mail.email_changed.subject: Votre adresse e-mail a été modifiée
mail.email_changed.body: Votre compte {brand} utilise désormais {email} à la place de cette adresse.
mail.email_changed.footer: Si ce n’était pas vous, contactez immédiatement l’assistance du service.
mail.invite.subject: Invitation à rejoindre {organization}
mail.invite.body: "{inviter} vous invite à rejoindre « {organization} » sur {brand}, avec le rôle « {role} »."
mail.invite.body_from_staff: Un administrateur vous invite à rejoindre « {organization} » sur {brand}, avec le rôle « {role} ».
mail.invite.button: Voir l’invitation
mail.invite.footer: Si vous ne souhaitez pas rejoindre cette organisation, ignorez ce message.
mail.user_invite.subject: Invitation à rejoindre {brand}
mail.user_invite.body: Un administrateur vous invite à créer un compte sur {brand}.
mail.user_invite.body_with_role: Un administrateur vous invite à créer un compte sur {brand}, avec le rôle {role}.
mail.user_invite.button: Créer votre compte
mail.user_invite.footer: Si vous ne souhaitez pas de compte, ignorez ce message.
mail.welcome.subject: Bienvenue sur {brand}
mail.welcome.body: Un administrateur vous a créé un compte sur {brand} avec cette adresse.
mail.welcome.choose_password: Choisir votre mot de passe
mail.welcome.sign_in: Se connecter
mail.welcome.footer: Si vous n’attendiez pas ce message, ignorez-le.
mail.reset_by_staff.body: Un administrateur vous a envoyé ce lien pour choisir un nouveau mot de passe pour votre compte {brand}.
mail.reset_by_staff.footer: "Si vous n’en avez pas besoin, ignorez ce message : votre mot de passe restera inchangé."
mail.address_removed.subject: Votre adresse e-mail a été retirée d’un compte
mail.address_removed.body: Un administrateur a remplacé cette adresse par une autre sur un compte {brand}. Elle ne permet plus de se connecter et ne reçoit plus les e-mails de ce compte.
mail.address_removed.footer: Si ce compte est le vôtre et que vous n’avez rien demandé, contactez immédiatement l’assistance du service. Si vous n’y avez pas de compte, vous n’avez rien à faire.
mail.address_given.body: Un administrateur a remplacé l’adresse d’un compte {brand} par celle-ci. Confirmez-la si ce compte est le vôtre.
mail.password_changed.subject: Votre mot de passe a été modifié
mail.password_changed.body: Le mot de passe de votre compte {brand} a été modifié et les autres appareils ont été déconnectés. Les clés d’accès et les comptes associés permettent toujours de se connecter. Vous pouvez les vérifier sur {url}
mail.claimed.subject: Votre compte a été sécurisé
mail.claimed.body: Vous venez de prouver pour la première fois que cette adresse vous appartient. Jusque-là, n’importe qui aurait pu l’utiliser pour s’inscrire sur {brand}. L’ancien mot de passe, les comptes associés, les clés d’accès et les sessions de ce compte ont donc été retirés.
mail.claimed.footer: Vous pouvez ajouter à nouveau vos méthodes de connexion dans les paramètres de votre compte.
mail.passkey_added.subject: Une clé d’accès a été ajoutée
mail.passkey_added.body: Une nouvelle clé d’accès permet désormais de se connecter à votre compte {brand}.
mail.passkey_removed.subject: Une clé d’accès a été retirée
mail.passkey_removed.body: La clé d’accès « {name} » ne permet plus de se connecter à votre compte {brand}.
mail.mfa_enabled.subject: La validation en deux étapes a été activée
mail.mfa_enabled.body: La connexion à votre compte {brand} nécessite désormais le code d’une application d’authentification ou une clé d’accès. Les autres appareils ont été déconnectés.
mail.mfa_disabled.subject: La validation en deux étapes a été désactivée
mail.mfa_disabled.body: La connexion à votre compte {brand} ne nécessite plus de code.
mail.mfa_reset.subject: La validation en deux étapes a été réinitialisée
mail.mfa_reset.body: Un administrateur a désactivé la validation en deux étapes de votre compte {brand}. La connexion ne nécessite donc plus de code.
mail.recovery_codes.subject: Vos codes de récupération ont été remplacés
mail.recovery_codes.body: Les anciens codes de récupération de votre compte {brand} ne fonctionnent plus.
mail.code_locked.subject: Trop de codes incorrects
mail.code_locked.body: En tentant de se connecter à votre compte {brand}, quelqu’un est parvenu jusqu’à la validation en deux étapes et a saisi trop de codes incorrects. Il se peut que cette personne connaisse votre mot de passe ou lise vos e-mails.
mail.identity_linked.subject: Un compte a été associé
mail.identity_linked.body: Un compte {provider} permet désormais de se connecter à votre compte {brand}.
mail.identity_linked.body_with_email: Un compte {provider} ({email}) permet désormais de se connecter à votre compte {brand}.
mail.identity_unlinked.subject: Un compte a été dissocié
mail.identity_unlinked.body: "{provider} ne permet plus de se connecter à votre compte {brand}."
