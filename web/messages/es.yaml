# Spanish, translated by a language model. en.yaml has notes on the messages.

common.optional: (opcional)
common.or: o
common.continue: Continuar
common.cancel: Cancelar
common.save: Guardar
common.back: Atrás
common.rename: Cambiar nombre
common.remove: Quitar
common.next_page: Página siguiente
common.sign_out: Cerrar sesión
common.back_to_sign_in: Volver al inicio de sesión
common.check_mail: Revisa tu correo
common.signed_in_as: Sesión iniciada como {user}.
common.not_you: ¿No eres tú?
common.destination: para ir a {app}
common.language: Idioma
common.page_title: "{title} · {brand}"
links.terms: Condiciones
links.privacy: Privacidad
links.support: Ayuda
join.sentences: "{first} {second}"
join.or: "{first} o {second}"
join.label: "{label}:"

field.email: Correo electrónico
field.login: Correo o nombre de usuario
field.username: Nombre de usuario
field.username_rule: "De 3 a 64 caracteres: letras (a-z), números, puntos, guiones o guiones bajos."
field.name: Nombre
field.organization: Organización
field.code: Código
field.password: Contraseña
field.new_password: Nueva contraseña
field.current_password: Contraseña actual

time.date: "{day} {month} {year}"
time.moment: "{date}, {time} UTC"
time.seconds:
  one: "{count} segundo"
  other: "{count} segundos"
time.minutes:
  one: "{count} minuto"
  other: "{count} minutos"
time.hours:
  one: "{count} hora"
  other: "{count} horas"
time.days:
  one: "{count} día"
  other: "{count} días"
month.1: ene
month.2: feb
month.3: mar
month.4: abr
month.5: may
month.6: jun
month.7: jul
month.8: ago
month.9: sept
month.10: oct
month.11: nov
month.12: dic

role.admin: administrador
role.member: miembro
role.viewer: lector

app.unnamed: La aplicación
app.this: esta aplicación
app.quoted_name: "«{name}»"
app.unchecked_name: "«{name}» (nombre sin verificar)"
device.browser_on_system: "{browser} en {system}"
device.unknown: Otro dispositivo

home.title: Te damos la bienvenida
home.text: Inicia sesión aquí una sola vez para entrar en todas las aplicaciones que usan {brand}.
home.signed_in: Iniciaste sesión como {user}.
home.unverified: Tu correo aún no está verificado. Abre el enlace de nuestro mensaje o pide uno nuevo desde tu cuenta.
home.account: Tu cuenta
home.developers: Para desarrolladores
home.discovery: Discovery

login.title: Inicia sesión
login.submit: Iniciar sesión
login.again: Ese cambio requiere un inicio de sesión reciente. Vuelve a iniciar sesión e inténtalo de nuevo.
login.passkey: Usar una llave de acceso
login.mail_code: Recibir código por correo
login.provider: Continuar con {provider}
login.forgot: ¿Olvidaste tu contraseña?
login.new_here: ¿No tienes cuenta?
login.register: Crear una cuenta
code.title: Escribe tu código
code.hint: Los seis dígitos de tu aplicación de autenticación o un código de recuperación.
code.confirm_hint: El de tu aplicación de autenticación o un código de recuperación.
code.submit: Verificar
mailed_code.sent: Te enviamos un código a {email}.
mailed_code.resent: Te enviamos un código nuevo a {email}. Usa ese, no el anterior.
mailed_code.hint: Los ocho dígitos del correo más reciente.
mailed_code.resend: Enviar otro código

register.title: Crea tu cuenta
register.invited: Tienes una invitación para unirte a {organization} con el rol de {role}.
register.invited_by_staff: Tienes una invitación a {brand}.
register.invited_as_staff: Tienes una invitación a {brand} con el rol {role}.
register.email_hint: Sin correo, no podrás restablecer la contraseña si la olvidas.
register.agree_both: Al crear una cuenta, aceptas las {terms} y confirmas que conoces la {privacy}.
register.agree_terms: Al crear una cuenta, aceptas las {terms}.
register.agree_privacy: Al crear una cuenta, confirmas que conoces la {privacy}.
register.terms: condiciones del servicio
register.privacy: política de privacidad
register.submit: Crear cuenta
register.have_account: ¿Ya tienes cuenta?

password.length:
  one: Al menos {count} carácter.
  other: Al menos {count} caracteres.
password.length_and_classes:
  one: Al menos {count} carácter, con mayúsculas, minúsculas, un número y un símbolo.
  other: Al menos {count} caracteres, con mayúsculas, minúsculas, un número y un símbolo.
password.not_common: No uses una contraseña común, un patrón simple, tu correo ni tu nombre de usuario.
password.show: Mostrar contraseña
password.hide: Ocultar contraseña
password.heading: Contraseña
password.none: Aún no tienes contraseña.
password.set: Guardar contraseña
password.change: Cambiar contraseña
password.saved: Se guardó tu contraseña y se cerró la sesión en tus otros dispositivos.
forgot.title: Restablece tu contraseña
forgot.text: Escribe tu correo y te enviaremos un enlace.
forgot.submit: Enviar enlace
forgot.sent: Si hay una cuenta con el correo {email}, recibirás un enlace para elegir una nueva contraseña.
reset.title: Elige una nueva contraseña
reset.account: Cuenta
reset.done_title: Contraseña cambiada
reset.done_text: Se guardó tu nueva contraseña y se cerró la sesión en todos los dispositivos.
reset.ready_title: Tu cuenta está lista
reset.ready_text: Ya puedes iniciar sesión con tu correo y esta contraseña.

verify.title: Verifica tu correo
verify.made_on_device: Se creó una cuenta con el correo {email} el {when} desde {device}.
verify.made_unknown: Se creó una cuenta con el correo {email} el {when} desde un dispositivo desconocido.
verify.made_by_staff: Un administrador creó una cuenta con el correo {email} el {when}.
verify.only_yours: Verifica el correo solo si esa cuenta es tuya.
verify.already: El correo ya está verificado.
verify.submit: Verificar correo
verify.disown: No fui yo
verify.done_title: Correo verificado
verify.done_text: Gracias. Ya puedes cerrar esta página y volver a la aplicación.
verify.freed_title: Tu correo quedó libre
verify.freed_text: Quitamos tu correo de esa cuenta y cerramos la sesión de quien la creó.
verify.register: Crear tu propia cuenta
new_address.title: Confirma tu nuevo correo
new_address.text: A partir de ahora, tu cuenta usará {email}.
new_address.submit: Confirmar correo
new_address.sign_in_text: Para usar {email}, inicia sesión en la cuenta que pidió el cambio, con el correo que tiene ahora esa cuenta. Si no lo pediste tú, cierra esta página.
new_address.sign_in: Iniciar sesión para confirmar
new_address.done_title: Correo cambiado
new_address.done_text: Usa el nuevo correo la próxima vez que inicies sesión.
invitation.title: Únete a {organization}
invitation.text: Recibiste una invitación en {email} para unirte con el rol de {role}.
invitation.accept: Aceptar invitación
invitation.sign_in: Iniciar sesión para aceptar
invitation.joined_title: Ya formas parte de {organization}
invitation.joined_text: Ya puedes cerrar esta página e ir a la aplicación.

consent.title: ¿Autorizar a {app}?
consent.device_title: ¿Conectar {app}?
consent.device_warning: Continúa solo si fuiste tú quien inició este proceso y tu dispositivo muestra {code}.
consent.allow: Autorizar
consent.deny: Rechazar
consent.returning: Volviendo a la aplicación
consent.intro: "{app} podrá:"
consent.intro_unchecked: "Esta aplicación podrá:"
consent.identity: Saber quién eres y cuáles son tu rol y tu organización
consent.full_access: Tener acceso total a tu cuenta y actuar como si fueras tú hasta que cierres su sesión
consent.manage: Ver y modificar tu perfil, administrar tus organizaciones y cerrar la sesión en tus otros dispositivos
consent.staff: Administrar las cuentas de otras personas con tu rol de {role}
consent.use_resource: Usar {name} en tu nombre
consent.use_scope: Usar «{name}» en tu nombre
scope.openid: Saber quién eres
scope.profile: Ver tu nombre, tu nombre de usuario y tu foto
scope.email: Ver tu dirección de correo
scope.offline_access: Mantener este acceso cuando no estés presente
scope.groups: Ver a qué grupos perteneces
scope.roles: Ver tu rol general y el que tienes en tu organización
unchecked.warning: "Nadie ha verificado el nombre de esta aplicación: lo eligió ella misma. Continúa solo si fuiste tú quien inició este proceso y confías en lo que aparece debajo."
unchecked.described_by: Descripción publicada por
unchecked.goes_to: El acceso se concede a
unchecked.scheme: Cualquier aplicación de este dispositivo que abra enlaces {scheme}
unchecked.loopback: Cualquier aplicación de este dispositivo que reciba conexiones en {host}
connect.title: Conecta un dispositivo
connect.text: Escribe el código que aparece en tu dispositivo.
connect.done_title: Dispositivo conectado
connect.done_text: Ya puedes cerrar esta página y volver a tu dispositivo.
connect.declined_title: Solicitud rechazada
connect.declined_text: No se le dio acceso al dispositivo.

access.title: No tienes acceso
access.ask: Pide a un administrador que te dé acceso a {app} o usa otra cuenta.
access.verify: "{need} Abre el enlace que enviamos a {email} y luego continúa. Si no tienes ese mensaje, pide otro enlace."
access.new_link: Enviar otro enlace
access.link_sent: Te enviamos un enlace a {email}. Ábrelo y luego vuelve a esta página.
access.add_address_title: Agrega un correo
access.add_address: "{need} Agrega una a tu cuenta, confírmala y luego vuelve a esta página."
access.open_account: Abrir tu cuenta
access.set_up_title: Configura la verificación en dos pasos
access.set_up: "{need} Necesitas una aplicación de autenticación; se configura en un minuto, más o menos."
access.passkey_title: Inicia sesión con tu llave de acceso
access.passkey: "{need} Tu llave de acceso cumple ese requisito."
access.again: Volver a iniciar sesión
access.back_to_app: Volver a la aplicación
access.unchanged: No se hizo ningún cambio.
access.go_back: Volver

logout.title: ¿Cerrar sesión?
logout.text: También se cerrará tu sesión en las aplicaciones que abriste en este navegador.
logout.done_title: Sesión cerrada
logout.done_text: Se cerró la sesión de este navegador en {brand} y en las aplicaciones que se abrieron en él.
logout.not_signed_in: Este navegador no tiene una sesión abierta en {brand}. Si alguna aplicación aún la tiene, inicia sesión y ciérrala en la sección «Dispositivos» de tu cuenta.
logout.again: Volver a iniciar sesión

failed.title: No se pudo completar
failed.not_found: Página no encontrada
failed.link: Este enlace ya no funciona
failed.forbidden: Acción no permitida
failed.invitation: Esta invitación ya no es válida
failed.invitation_expired: Esta invitación caducó
failed.rate_limited: Demasiadas solicitudes
failed.unavailable: Volvemos enseguida
failed.internal: Algo salió mal
failed.home: Ir a la página de inicio
failed.support: Contactar con soporte
failed.quote: Si pides ayuda, indica la referencia {id}

account.area: Cuenta
account.console: Consola de administración
profile.title: Perfil
profile.about: Sobre ti
profile.picture: URL de la foto
profile.language_hint: Para estas páginas y los correos que te enviamos.
profile.browser_language: El del navegador
profile.saved: Se guardó tu perfil.
profile.address: Correo electrónico
profile.verified: verificado
profile.unverified: sin verificar
profile.send_link: Enviar enlace
profile.link_sent: Te enviamos un enlace.
profile.no_address: No has agregado ninguno.
profile.no_address_no_reset: No has agregado ninguno, así que no podrás restablecer la contraseña si la olvidas.
profile.new_address: Nuevo correo
profile.change_address: Cambiar correo
profile.change_sent: Enviamos un enlace al nuevo correo. No cambiará nada hasta que lo confirmes.
profile.data_heading: Tus datos
profile.data_hint: Un archivo JSON con tu perfil, organizaciones, dispositivos, aplicaciones y actividad. No contiene nada que sirva para iniciar sesión.
profile.download: Descargar tus datos
profile.delete_heading: Eliminar tu cuenta
profile.delete_hint: Tu cuenta se eliminará para siempre y se cerrarán todas tus sesiones.
profile.delete: Eliminar cuenta
profile.delete_title: ¿Eliminar tu cuenta?
profile.delete_text: Esta acción no se puede deshacer. También se eliminarán las organizaciones que no tengan otros miembros.
profile.deleted_title: Cuenta eliminada
profile.deleted_text: Se eliminó tu cuenta y se cerró la sesión en todos los dispositivos.

security.title: Seguridad
totp.heading: Verificación en dos pasos
totp.is_on: activada
totp.in_use: "Para iniciar sesión se pide un código de tu aplicación de autenticación. Códigos de recuperación restantes: {count}."
totp.why_password: Con el código de una aplicación de autenticación, una contraseña robada no basta para iniciar sesión.
totp.why_mailbox: Con el código de una aplicación de autenticación, robarte el correo o una cuenta vinculada no basta para iniciar sesión.
totp.must_keep: Tu cuenta debe tener verificación en dos pasos. Para reemplazar este método, agrega primero una llave de acceso o pide ayuda a un administrador.
totp.set_up: Configurar aplicación de autenticación
totp.scan: Escanea este código con tu aplicación de autenticación o {link}.
totp.open_app: ábrelo en una aplicación de este dispositivo
totp.qr: Código QR con la clave que aparece debajo
totp.key: "O escribe la clave:"
totp.first_code: Los seis dígitos que muestra ahora la aplicación. Al activar la verificación, se cerrará la sesión en tus otros dispositivos.
totp.submit: Activar
totp.off: Desactivar
totp.off_title: ¿Desactivar la verificación en dos pasos?
totp.off_text: Ya no se pedirá un código de tu aplicación de autenticación para iniciar sesión.
totp.removed: Se desactivó la verificación en dos pasos.
recovery.title: Guarda tus códigos de recuperación
recovery.text: "Si pierdes tu aplicación de autenticación, cada código te permite iniciar sesión una vez. Guárdalos en un lugar seguro: no volverán a mostrarse y los anteriores, si los tenías, ya no funcionan."
recovery.saved: Ya los guardé
recovery.new: Nuevos códigos de recuperación
recovery.replace_title: ¿Reemplazar tus códigos de recuperación?
recovery.replace_text: Los que tienes ahora dejarán de funcionar.
recovery.replace: Reemplazar códigos
passkeys.heading: Llaves de acceso
passkeys.why: Inicia sesión con tu huella, tu rostro o una llave de seguridad, sin escribir nada.
passkeys.add: Agregar llave de acceso
passkeys.name: Nombre
passkeys.name_hint: Para distinguirla de las demás; por ejemplo, «Portátil del trabajo».
passkeys.create: Crear llave de acceso
passkeys.added: Se agregó tu llave de acceso.
passkeys.added_on: Agregada el {date}
passkeys.last_used: "último uso: {when}"
passkeys.unused: aún sin usar
passkeys.synced: sincronizada
passkeys.name_of: Nombre de la llave de acceso {name}
passkeys.rename_one: Cambiar nombre de {name}
passkeys.remove_one: Quitar {name}
passkeys.renamed: Se cambió el nombre de la llave de acceso.
passkeys.remove_title: ¿Quitar esta llave de acceso?
passkeys.remove_text: Ya no podrás iniciar sesión con «{name}».
passkeys.remove_confirm: Quitar llave de acceso
passkeys.removed: Se quitó la llave de acceso.
passkeys.unsupported: Las llaves de acceso requieren un navegador reciente con JavaScript activado.
passkeys.duplicate: Este dispositivo ya tiene una llave de acceso para tu cuenta.
passkeys.cancelled: No se usó ninguna llave de acceso. Vuelve a intentarlo cuando quieras.
passkeys.failed: No se pudo usar la llave de acceso. Vuelve a intentarlo en un momento.
providers.heading: Cuentas vinculadas
providers.linked: Vinculada
providers.not_linked: Sin vincular
providers.link: Vincular
providers.unlink: Desvincular
providers.link_one: Vincular {provider}
providers.unlink_one: Desvincular {provider}
providers.linked_notice: Se vinculó la cuenta. Ya puedes iniciar sesión con ella.
providers.unlink_title: ¿Desvincular esta cuenta?
providers.unlink_text: Ya no podrás iniciar sesión con ella.
providers.unlink_text_groups: Ya no podrás iniciar sesión con ella. Si perteneces a grupos a través de esa cuenta, saldrás de ellos y se cerrarán todas tus sesiones.
providers.unlinked: Se desvinculó la cuenta.

devices.title: Dispositivos
devices.signed_in: "{device} tiene una sesión abierta en {app}."
devices.signed_in_unnamed: "{device} tiene una sesión abierta en la aplicación."
devices.this_browser: este navegador
devices.since: Sesión iniciada el {when}.
devices.since_from: Sesión iniciada el {when} desde la dirección IP {ip}.
devices.last_active: "Última actividad: {when}."
devices.sign_out_one: Cerrar sesión en {device}
devices.signed_out: Se cerró la sesión en ese dispositivo.
devices.everywhere: Cerrar todas las sesiones
devices.everywhere_title: ¿Cerrar todas las sesiones?
devices.everywhere_text: Se cerrará la sesión en todas las aplicaciones y en todos los dispositivos, incluido este.
apps.tab: Aplicaciones
apps.title: Aplicaciones autorizadas
apps.none: No has autorizado a ninguna aplicación de terceros a usar tu cuenta.
apps.unchecked: nombre sin verificar
apps.on_device: Una aplicación en uno de tus dispositivos
apps.uses: usa {name}
apps.allowed_on: Autorizada el {when}
apps.last_active: "última actividad: {when}"
apps.idle: sin sesión abierta
apps.withdraw: Retirar acceso
apps.withdraw_one: Retirar acceso a {app}
apps.withdraw_title: ¿Retirar el acceso?
apps.withdraw_text: Se cerrará la sesión de {app}, que tendrá que volver a pedirte autorización.
apps.withdraw_confirm: Retirar acceso
apps.withdrawn: La aplicación ya no tiene acceso.

organizations.title: Organizaciones
organizations.none: No perteneces a ninguna organización. Crea una o pide una invitación.
organizations.summary: "Miembros: {members} · plan: {plan}"
organizations.new: Nueva organización
organizations.create: Crear organización
organizations.created: Se creó la organización.
organization.name: Nombre
organization.summary: "Plan: {plan} · miembros: {members} · tu rol: {role}"
organization.summary_seats: "Plan: {plan} · miembros: {members} de {seats} · tu rol: {role}"
organization.members: Miembros
organization.you: tú
organization.role: Rol
organization.role_of: Rol de {member}
organization.save_role_of: Guardar el rol de {member}
organization.remove_one: Quitar a {member}
organization.role_changed: Se cambió el rol.
organization.remove_title: ¿Quitar a este miembro?
organization.remove_text: "{member} perderá el acceso de inmediato y necesitará otra invitación para volver."
organization.remove_confirm: Quitar miembro
organization.removed: Se quitó al miembro.
organization.leave: Abandonar
organization.leave_title: ¿Abandonar esta organización?
organization.leave_text: Necesitarás otra invitación para volver. Si eres el único miembro, la organización se eliminará.
organization.left: Ya no formas parte de la organización.
organization.invitations: Invitaciones
organization.invited_as: Como {role} · caduca el {date}
organization.invite: Invitar
organization.invited: Se envió la invitación.
organization.withdraw: Retirar
organization.withdraw_one: Retirar la invitación para {email}
organization.withdrawn: Se retiró la invitación.
organization.settings: Configuración
organization.renamed: Se cambió el nombre de la organización.
organization.delete: Eliminar organización
organization.delete_title: ¿Eliminar esta organización?
organization.delete_text: Esta acción no se puede deshacer. Se cerrará la sesión de sus miembros en las aplicaciones que usan esta organización.
organization.deleted: Se eliminó la organización.

activity.tab: Actividad
activity.title: Actividad reciente
activity.none: No hay actividad reciente.
activity.from: Desde {device}, con la dirección IP {ip}.
activity.from_ip: Desde la dirección IP {ip}.
activity.other: Se registró otra actividad en tu cuenta.
event.login.succeeded: Iniciaste sesión.
event.login.failed: Hubo un intento fallido de iniciar sesión.
event.login.locked: El inicio de sesión se bloqueó temporalmente tras demasiados intentos fallidos.
event.login.challenged: Se pidió la verificación en dos pasos en un inicio de sesión.
event.login.reauthenticated: Confirmaste tu contraseña.
event.refresh.reused: Se cerró la sesión en un dispositivo porque su token se usó dos veces.
event.refresh.ahead_of_database: Un dispositivo tenía datos más recientes que los registros que restauramos.
event.session.ended: Se cerró la sesión en un dispositivo.
event.session.ended_all: Se cerró la sesión en tus dispositivos.
event.client.authorized: Iniciaste sesión en una aplicación.
event.code.reused: Se cerró la sesión en una aplicación porque su código se usó dos veces.
event.consent.given: Autorizaste a una aplicación a usar tu cuenta.
event.consent.withdrawn: Se retiró el acceso de una aplicación a tu cuenta.
event.identity.linked: Se vinculó otra cuenta a la tuya.
event.identity.unlinked: Se desvinculó una cuenta.
event.mfa.enabled: Activaste la verificación en dos pasos.
event.mfa.disabled: Desactivaste la verificación en dos pasos.
event.mfa.reset: Un administrador restableció tu verificación en dos pasos.
event.mfa.recovery_codes_replaced: Reemplazaste tus códigos de recuperación.
event.mfa.recovery_code_used: Se usó uno de tus códigos de recuperación.
event.passkey.added: Agregaste una llave de acceso.
event.passkey.removed: Se quitó una llave de acceso.
event.user.created: Se creó tu cuenta.
event.user.updated: Se modificó tu perfil.
event.user.claimed: Se protegió tu cuenta y se quitaron los métodos de inicio de sesión anteriores.
event.user.unlocked: Un administrador desbloqueó tu cuenta.
event.user.banned: Se inhabilitó tu cuenta.
event.user.unbanned: Se volvió a habilitar tu cuenta.
event.user.suspended: Se suspendió tu cuenta.
event.user.reactivated: Se reactivó tu cuenta.
event.user.role_changed: Se cambió tu rol.
event.user.password_changed: Se cambió tu contraseña.
event.user.password_reset: Se restableció tu contraseña.
event.user.password_reset_sent: Un administrador te envió un enlace para restablecer tu contraseña.
event.user.email_change_requested: Pediste cambiar tu dirección de correo.
event.user.email_changed: Se cambió tu dirección de correo.
event.user.email_disowned: La persona titular de la dirección de correo la quitó de tu cuenta.
event.user.email_verified: Se verificó tu dirección de correo.
event.user.data_exported: Descargaste tus datos.
event.group.member_added: Te agregaron a un grupo.
event.group.member_removed: Te quitaron de un grupo.
event.org.created: Creaste una organización.
event.org.member_added: Te uniste a una organización.
event.org.member_removed: Dejaste de ser miembro de una organización.
event.org.member_role_changed: Se cambió tu rol en una organización.

invalid.required: Este campo es obligatorio.
invalid.too_long:
  one: Debe tener como máximo {count} carácter.
  other: Debe tener como máximo {count} caracteres.
invalid.too_short:
  one: Debe tener al menos {count} carácter.
  other: Debe tener al menos {count} caracteres.
invalid.password_classes: Debe incluir una mayúscula, una minúscula, un número y un símbolo.
invalid.password_common: Esta contraseña es demasiado común o fácil de adivinar.
invalid.username: "Debe tener de 3 a 64 caracteres: letras (a-z), números, «.», «_» o «-»."
invalid.not_text: Debe ser texto UTF-8 sin caracteres NUL.
invalid.not_one_line: Debe ser una sola línea de texto, sin caracteres de control.
invalid.url: Debe ser una URL http o https.
invalid.email: Escribe una dirección de correo como ana@example.com.
invalid.email_too_long: Esta dirección de correo es demasiado larga.
invalid.email_unchanged: Esta ya es tu dirección de correo.
invalid.locale: Debe ser un código de idioma, como «es» o «pt-BR».
invalid.organization_needed: Este campo es obligatorio, salvo que tengas una invitación.
invalid.organization_invited: Si usas una invitación, este campo debe quedar vacío.
invalid.member_role: El rol debe ser administrador, miembro o lector.
invalid.member_already: Este correo es de alguien que ya es miembro.

error.wrong_login: El usuario o la contraseña son incorrectos.
error.wrong_password: La contraseña es incorrecta.
error.attempts_left:
  one: Queda {count} intento antes de un bloqueo temporal.
  other: Quedan {count} intentos antes de un bloqueo temporal.
error.last_attempt: Por ahora no quedan más intentos.
error.locked: Demasiados intentos fallidos. Vuelve a intentarlo dentro de {wait}.
error.rate_limited: Demasiadas solicitudes. Vuelve a intentarlo dentro de {wait}.
error.banned_until: Esta cuenta está inhabilitada hasta el {when}.
error.banned: Esta cuenta está inhabilitada.
error.suspended: Esta cuenta está suspendida.
error.passwords_off: Aquí no se usan contraseñas. Inicia sesión con otro método.
error.signup_by_invitation: Solo puedes registrarte con una invitación.
error.signup_closed: El registro está cerrado.
error.signup_not_open: El registro no está abierto. Pide una cuenta o una invitación a un administrador.
error.email_taken: Ya existe una cuenta con este correo.
error.username_taken: Ya existe una cuenta con este nombre de usuario.
error.address_unverified: Existe una cuenta con este correo, pero el correo nunca se verificó. Inicia sesión en ella con otro método y luego verifícalo.
error.verify_first: Primero verifica tu correo.
error.link_invalid: Este enlace no es válido. Puede que haya caducado o que ya se haya usado. Pide uno nuevo.
error.link_signed_out: Este enlace no es válido porque se cerró la sesión en el dispositivo que lo pidió. Pide uno nuevo.
error.verified_since_reset: Este correo ya se verificó. Para tomar el control de la cuenta que lo usa, restablece la contraseña.
error.verified_since_sign_in: Este correo ya se verificó. Para tomar el control de la cuenta que lo usa, inicia sesión con él.
error.mailed_codes_off: Aquí no está activado el inicio de sesión con un código por correo.
error.mailed_code_gone: Este código caducó, ya se usó o superó el límite de intentos. Pide uno nuevo.
error.mailed_code_wrong: El código es incorrecto.
error.mailed_code_last: El código es incorrecto y no quedan más intentos. Pide uno nuevo.
error.needs_recent_login: Para esto debes haber iniciado sesión en los últimos diez minutos. Vuelve a iniciar sesión o confirma tu identidad.
error.only_way_set_password: Este es tu único método de inicio de sesión. Primero crea una contraseña.
error.only_way_add_another: Este es tu único método de inicio de sesión. Primero agrega otro.
error.last_operator: Este es el último OPERATOR activo. Primero asigna ese rol a otro usuario.
error.no_session: No se encontró esa sesión en tu cuenta.

error.code_wrong: El código es incorrecto o ya se usó.
error.challenge_gone: Este inicio de sesión caducó o ya se completó. Vuelve a iniciar sesión.
error.no_factor: Esta cuenta no tiene verificación en dos pasos.
error.enrollment_gone: La configuración de la verificación en dos pasos caducó o no se inició en esta sesión. Empieza de nuevo.
error.factor_already: Esta cuenta ya tiene verificación en dos pasos. Desactívala antes de configurarla de nuevo.
error.use_passkey: Esta cuenta tiene una llave de acceso. Inicia sesión con la llave y luego haz este cambio.
error.factor_needed: Tu cuenta debe tener verificación en dos pasos. Agrega una aplicación de autenticación o una llave de acceso que reemplace este método, o pide a un administrador que lo restablezca.
error.passkey_adding_gone: Se agotó el tiempo para agregar esta llave de acceso o el proceso ya terminó. Empieza de nuevo.
error.passkey_limit:
  one: Una cuenta solo puede tener {count} llave de acceso. Primero quita la que tienes.
  other: Una cuenta puede tener hasta {count} llaves de acceso. Primero quita una.
error.passkey_taken: Esa llave de acceso ya está registrada.
error.passkey_login_gone: Este inicio de sesión tardó demasiado o ya se completó. Vuelve a intentarlo.
error.passkey_unknown: Esa llave de acceso no funciona aquí. Puede que se haya quitado de la cuenta.
error.passkeys_off: Las llaves de acceso requieren un emisor con nombre de dominio, no con dirección IP.

error.no_provider: Ese proveedor no existe.
error.attempt_gone: Este inicio de sesión caducó, ya se completó o comenzó en otro navegador. Empieza de nuevo.
error.provider_declined: El inicio de sesión se rechazó en {provider}.
error.provider_domain: Esa cuenta de {provider} no tiene un correo verificado de un dominio permitido.
error.provider_group: Esa cuenta de {provider} no pertenece a un grupo permitido.
error.provider_tenant: Esa cuenta de {provider} no pertenece a una organización permitida.
error.provider_failed: No se pudo iniciar sesión con {provider}. Vuelve a intentarlo.
error.provider_down: No se puede conectar con {provider}. Vuelve a intentarlo en un momento o inicia sesión con otro método.
error.provider_no_address: El proveedor no facilitó un correo que se pueda usar, así que no se creó la cuenta. Agrega uno en ese proveedor, verifícalo y vuelve a intentarlo.
error.provider_address_taken: Ya existe una cuenta con este correo. Inicia sesión en ella con otro método y luego vincula este proveedor.
error.identity_taken: Esa cuenta está vinculada a otro usuario.
error.not_linked: Ese proveedor no está vinculado a tu cuenta.

error.needs_factor: Para usar {app}, debes iniciar sesión con verificación en dos pasos.
error.account_needs_factor: Tu cuenta requiere iniciar sesión con verificación en dos pasos.
error.needs_group: Para usar {app}, debes pertenecer al grupo {groups}.
error.needs_role: Para usar {app}, necesitas el rol {role} o uno superior.
error.needs_address: Para usar {app}, necesitas una dirección de correo verificada.
error.request_expired: Este inicio de sesión caducó. Vuelve a la aplicación y empieza de nuevo.
error.pushed_request_gone: "Este inicio de sesión caducó o ya se completó: su request_uri ya no es válido. Vuelve a la aplicación y empieza de nuevo."
error.app_unknown: "No reconocemos la aplicación que te trajo aquí: su client_id falta o no corresponde a ningún cliente."
error.redirect_unknown: El redirect_uri de la aplicación falta o no está entre sus redirect_uris, así que no te redirigimos a ella.
error.logout_redirect_unknown: El post_logout_redirect_uri de la aplicación no está entre sus post_logout_redirect_uris, así que no se hizo nada.
error.app_blocked: Un administrador bloqueó esta aplicación.
error.app_gone: La aplicación ya no existe.
error.documents_busy: Se están consultando los datos de demasiadas aplicaciones nuevas. Inténtalo de nuevo en unos momentos.
error.no_consent: No has dado ninguna autorización a esa aplicación.
error.user_code_wrong: Ese código es incorrecto o caducó. Compáralo con el que aparece en tu dispositivo.

error.not_a_member: No perteneces a esa organización.
error.admins_only: Solo un administrador de la organización puede hacer esto.
error.organization_limit: Ya creaste el máximo de organizaciones por usuario ({most}). Primero elimina una.
error.seats_used:
  one: La organización alcanzó el límite de {count} miembro de su plan.
  other: La organización alcanzó el límite de {count} miembros de su plan.
error.last_admin: "«{organization}» se quedaría sin administrador. Asigna primero ese rol a otro miembro o elimina la organización."
error.invitation_invalid: Esta invitación no es válida. Puede que se haya usado, reemplazado o retirado.
error.invitation_expired: Esta invitación caducó. Pide una nueva.
error.invitation_other_address: Esta invitación es para otra dirección de correo.

error.form_foreign: Este formulario se envió desde otro sitio, así que no se hizo nada.
error.form_expired: Este formulario había caducado, así que no se hizo nada. Comprueba que las cookies estén permitidas y vuelve a intentarlo.
error.no_route: No hay nada en esta dirección.
error.form_address: Esta dirección solo recibe un formulario y no se puede abrir directamente.
error.too_large: El cuerpo de la solicitud supera los 64 KiB.
error.no_record: Ese registro no existe.
error.internal: Se produjo un error en nuestro sistema.
error.unavailable: El servicio no está disponible. Vuelve a intentarlo en un momento.
error.not_accepted: No se aceptaron los datos que enviaste.
error.for_developers: No se pudo completar la solicitud. Si pides ayuda, incluye los detalles técnicos.
error.details: Detalles técnicos
error.no_language: Ese idioma no está disponible.

mail.link_lasts: El enlace es válido durante {wait}.
mail.not_you_reset: Si no fuiste tú, restablece tu contraseña ahora mismo y revisa los métodos de inicio de sesión de tu cuenta.
mail.not_you_sign_out: Si no fuiste tú, cierra ahora mismo la sesión en tus otros dispositivos y revisa los métodos de inicio de sesión de tu cuenta en {url}
mail.verify.subject: Verifica tu dirección de correo
mail.verify.body: Confirma que esta dirección corresponde a tu cuenta de {brand}.
mail.verify.button: Verificar correo
mail.verify.disown: Si no te registraste tú, abre el enlace y elige «{button}». Así tu correo quedará libre.
mail.verify.not_you: Si no te registraste tú, no confirmes la dirección.
mail.verify.take_back: Para recuperar tu dirección, restablece la contraseña en {url}
mail.reset.subject: Restablece tu contraseña
mail.reset.body: Alguien pidió restablecer la contraseña de tu cuenta de {brand}.
mail.reset.button: Elegir nueva contraseña
mail.reset.footer: "Si no fuiste tú, ignora este mensaje: tu contraseña seguirá siendo la misma."
mail.code.subject: Tu código de inicio de sesión
mail.code.body: Para iniciar sesión en {brand}, escribe este código donde lo pediste.
mail.code.footer: Sirve una sola vez y es válido durante {wait}. No se lo des a nadie. Si no lo pediste, ignora este mensaje.
mail.change_email.subject: Confirma tu nueva dirección de correo
mail.change_email.body: Confirma que quieres usar esta dirección en tu cuenta de {brand}.
mail.change_email.button: Confirmar correo
mail.change_email.footer: Si no pediste este cambio, ignora este mensaje.
mail.email_change_asked.subject: Se pidió cambiar tu dirección de correo
mail.email_change_asked.body: Alguien con una sesión abierta en tu cuenta de {brand} pidió cambiar el correo a {email}. No cambiará nada hasta que se confirme desde esa dirección.
mail.email_change_asked.reset: Si no fuiste tú, restablece tu contraseña ahora mismo en {url} para cancelar el cambio y cerrar la sesión de esa persona.
mail.email_change_asked.sign_out: Si no fuiste tú, entra ahora mismo en {url} y cierra la sesión en tus otros dispositivos para cancelar el cambio.
mail.email_changed.subject: Se cambió tu dirección de correo
mail.email_changed.body: Tu cuenta de {brand} ahora usa {email} en lugar de esta dirección.
mail.email_changed.footer: Si no fuiste tú, ponte en contacto de inmediato con el equipo de soporte del servicio.
mail.invite.subject: Tienes una invitación para unirte a {organization}
mail.invite.body: "{inviter} te invitó a unirte a «{organization}» en {brand} con el rol de {role}."
mail.invite.body_from_staff: Un administrador te invitó a unirte a «{organization}» en {brand} con el rol de {role}.
mail.invite.button: Ver invitación
mail.invite.footer: Si no quieres unirte, ignora este mensaje.
mail.user_invite.subject: Tienes una invitación a {brand}
mail.user_invite.body: Un administrador te invitó a crear una cuenta en {brand}.
mail.user_invite.body_with_role: Un administrador te invitó a crear una cuenta en {brand} con el rol {role}.
mail.user_invite.button: Crear tu cuenta
mail.user_invite.footer: Si no quieres una cuenta, ignora este mensaje.
mail.welcome.subject: Te damos la bienvenida a {brand}
mail.welcome.body: Un administrador te creó una cuenta en {brand} con este correo.
mail.welcome.choose_password: Elegir tu contraseña
mail.welcome.sign_in: Iniciar sesión
mail.welcome.footer: Si no esperabas este mensaje, ignóralo.
mail.reset_by_staff.body: Un administrador te envió este enlace para que elijas una nueva contraseña para tu cuenta de {brand}.
mail.reset_by_staff.footer: "Si no lo necesitas, ignora este mensaje: tu contraseña seguirá siendo la misma."
mail.address_removed.subject: Tu correo se quitó de una cuenta
mail.address_removed.body: Un administrador sustituyó este correo por otro en una cuenta de {brand}. Este ya no sirve para iniciar sesión ni recibirá los mensajes de esa cuenta.
mail.address_removed.footer: Si la cuenta es tuya y no lo pediste, ponte en contacto de inmediato con el equipo de soporte del servicio. Si no tienes una cuenta allí, no tienes que hacer nada.
mail.address_given.body: Un administrador cambió a este el correo de una cuenta de {brand}. Confírmalo si esa cuenta es tuya.
mail.password_changed.subject: Se cambió tu contraseña
mail.password_changed.body: Se cambió la contraseña de tu cuenta de {brand} y se cerró la sesión en los demás dispositivos. Aún se puede iniciar sesión con las llaves de acceso y las cuentas vinculadas; puedes revisarlas en {url}
mail.claimed.subject: Protegimos tu cuenta
mail.claimed.body: Acabas de demostrar por primera vez que esta dirección es tuya. Hasta ahora, cualquiera podría haberla usado para registrarse en {brand}, así que quitamos la contraseña, las cuentas vinculadas, las llaves de acceso y las sesiones que tenía esta cuenta.
mail.claimed.footer: Puedes volver a agregarlas en la configuración de tu cuenta.
mail.passkey_added.subject: Se agregó una llave de acceso
mail.passkey_added.body: Ahora se puede iniciar sesión en tu cuenta de {brand} con una nueva llave de acceso.
mail.passkey_removed.subject: Se quitó una llave de acceso
mail.passkey_removed.body: Ya no se puede iniciar sesión en tu cuenta de {brand} con la llave de acceso «{name}».
mail.mfa_enabled.subject: Se activó la verificación en dos pasos
mail.mfa_enabled.body: Para iniciar sesión en tu cuenta de {brand}, ahora se pide un código de una aplicación de autenticación o una llave de acceso. Se cerró la sesión en los demás dispositivos.
mail.mfa_disabled.subject: Se desactivó tu verificación en dos pasos
mail.mfa_disabled.body: Ya no se pide un código para iniciar sesión en tu cuenta de {brand}.
mail.mfa_reset.subject: Se restableció tu verificación en dos pasos
mail.mfa_reset.body: Un administrador desactivó la verificación en dos pasos de tu cuenta de {brand}, así que ya no se pide un código para iniciar sesión.
mail.recovery_codes.subject: Se reemplazaron tus códigos de recuperación
mail.recovery_codes.body: Los códigos de recuperación anteriores de tu cuenta de {brand} ya no funcionan.
mail.code_locked.subject: Demasiados códigos incorrectos
mail.code_locked.body: Alguien llegó hasta el segundo paso de la verificación en tu cuenta de {brand} y escribió demasiados códigos incorrectos. Es posible que tenga tu contraseña o que pueda leer tu correo.
mail.identity_linked.subject: Se vinculó una cuenta
mail.identity_linked.body: Ahora se puede iniciar sesión en tu cuenta de {brand} con una cuenta de {provider}.
mail.identity_linked.body_with_email: Ahora se puede iniciar sesión en tu cuenta de {brand} con una cuenta de {provider} ({email}).
mail.identity_unlinked.subject: Se desvinculó una cuenta
mail.identity_unlinked.body: Ya no se puede iniciar sesión en tu cuenta de {brand} con {provider}.
