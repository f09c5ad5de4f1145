# Brazilian Portuguese, translated by a language model. en.yaml has notes on the messages.

common.optional: (opcional)
common.or: ou
common.continue: Continuar
common.cancel: Cancelar
common.save: Salvar
common.back: Voltar
common.rename: Renomear
common.remove: Remover
common.next_page: Próxima página
common.sign_out: Sair
common.back_to_sign_in: Voltar para o login
common.check_mail: Confira seu e-mail
common.signed_in_as: Você entrou como {user}.
common.not_you: Não é você?
common.destination: para acessar {app}
common.language: Idioma
common.page_title: "{title} · {brand}"
links.terms: Termos
links.privacy: Privacidade
links.support: Suporte
join.sentences: "{first} {second}"
join.or: "{first} ou {second}"
join.label: "{label}:"

field.email: E-mail
field.login: E-mail ou nome de usuário
field.username: Nome de usuário
field.username_rule: "De 3 a 64 caracteres: letras (a-z), números, pontos, hifens ou sublinhados."
field.name: Nome
field.organization: Organização
field.code: Código
field.password: Senha
field.new_password: Nova senha
field.current_password: Senha atual

time.date: "{day} de {month} de {year}"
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
  one: "{count} dia"
  other: "{count} dias"
month.1: jan.
month.2: fev.
month.3: mar.
month.4: abr.
month.5: mai.
month.6: jun.
month.7: jul.
month.8: ago.
month.9: set.
month.10: out.
month.11: nov.
month.12: dez.

role.admin: administrador
role.member: membro
role.viewer: leitor

app.unnamed: O aplicativo
app.this: este aplicativo
app.quoted_name: "“{name}”"
app.unchecked_name: "“{name}” (nome não verificado)"
device.browser_on_system: "{browser} no {system}"
device.unknown: Outro dispositivo

home.title: Boas-vindas
home.text: Entre aqui uma única vez para acessar todos os aplicativos que usam {brand}.
home.signed_in: Você entrou como {user}.
home.unverified: Seu e-mail ainda não foi verificado. Abra o link da nossa mensagem ou peça um novo na sua conta.
home.account: Sua conta
home.developers: Para desenvolvedores
home.discovery: Discovery

login.title: Entrar
login.submit: Entrar
login.again: Essa alteração exige um login recente. Entre novamente e repita a alteração.
login.passkey: Entrar com chave de acesso
login.mail_code: Receber código por e-mail
login.provider: Continuar com {provider}
login.forgot: Esqueceu a senha?
login.new_here: Ainda não tem conta?
login.register: Criar uma conta
code.title: Digite seu código
code.hint: Os seis dígitos do seu aplicativo autenticador ou um código de recuperação.
code.confirm_hint: O código do seu aplicativo autenticador ou um código de recuperação.
code.submit: Verificar
mailed_code.sent: Enviamos um código para {email}.
mailed_code.resent: Enviamos um novo código para {email}. Use esse, e não o anterior.
mailed_code.hint: Os oito dígitos do e-mail mais recente.
mailed_code.resend: Enviar novo código

register.title: Crie sua conta
register.invited: Você recebeu um convite para participar de {organization} com a função de {role}.
register.invited_by_staff: Você recebeu um convite para {brand}.
register.invited_as_staff: Você recebeu um convite para {brand}, com a função {role}.
register.email_hint: Sem um e-mail, você não poderá redefinir a senha caso a esqueça.
register.agree_both: Ao criar uma conta, você concorda com os {terms} e declara estar ciente da {privacy}.
register.agree_terms: Ao criar uma conta, você concorda com os {terms}.
register.agree_privacy: Ao criar uma conta, você declara estar ciente da {privacy}.
register.terms: termos de serviço
register.privacy: política de privacidade
register.submit: Criar conta
register.have_account: Já tem uma conta?

password.length:
  one: Pelo menos {count} caractere.
  other: Pelo menos {count} caracteres.
password.length_and_classes:
  one: Pelo menos {count} caractere, com maiúsculas, minúsculas, um número e um símbolo.
  other: Pelo menos {count} caracteres, com maiúsculas, minúsculas, um número e um símbolo.
password.not_common: Não use senhas comuns, padrões simples, seu e-mail nem seu nome de usuário.
password.show: Mostrar senha
password.hide: Ocultar senha
password.heading: Senha
password.none: Você ainda não tem senha.
password.set: Definir senha
password.change: Alterar senha
password.saved: Sua senha foi definida, e seus outros dispositivos foram desconectados.
forgot.title: Redefina sua senha
forgot.text: Digite seu e-mail para receber um link.
forgot.submit: Enviar link
forgot.sent: Se houver uma conta com o e-mail {email}, você receberá um link para escolher uma nova senha.
reset.title: Escolha uma nova senha
reset.account: Conta
reset.done_title: Senha alterada
reset.done_text: Sua nova senha foi definida, e todos os dispositivos foram desconectados.
reset.ready_title: Sua conta está pronta
reset.ready_text: Agora você pode entrar com seu e-mail e esta senha.

verify.title: Verifique seu endereço de e-mail
verify.made_on_device: Uma conta com o e-mail {email} foi criada em {when}, usando {device}.
verify.made_unknown: Uma conta com o e-mail {email} foi criada em {when}, usando um dispositivo desconhecido.
verify.made_by_staff: Um administrador criou uma conta com o e-mail {email} em {when}.
verify.only_yours: Só faça a verificação se essa conta for sua.
verify.already: O e-mail já está verificado.
verify.submit: Verificar e-mail
verify.disown: Não fui eu
verify.done_title: E-mail verificado
verify.done_text: Tudo certo! Você já pode fechar esta página e voltar ao aplicativo.
verify.freed_title: Seu e-mail foi liberado
verify.freed_text: Removemos seu e-mail dessa conta e desconectamos quem a criou.
verify.register: Criar sua própria conta
new_address.title: Confirme seu novo e-mail
new_address.text: Sua conta passará a usar {email}.
new_address.submit: Confirmar e-mail
new_address.sign_in_text: Para usar {email}, entre na conta que pediu a alteração, com o e-mail atual dela. Se você não fez esse pedido, feche esta página.
new_address.sign_in: Entrar para confirmar
new_address.done_title: E-mail alterado
new_address.done_text: Use o novo e-mail na próxima vez que entrar.
invitation.title: Participe de {organization}
invitation.text: Você recebeu no e-mail {email} um convite para participar com a função de {role}.
invitation.accept: Aceitar convite
invitation.sign_in: Entrar para aceitar
invitation.joined_title: Agora você faz parte de {organization}
invitation.joined_text: Você já pode fechar esta página e ir para o aplicativo.

consent.title: Autorizar {app}?
consent.device_title: Conectar {app}?
consent.device_warning: Só continue se foi você quem iniciou este processo e se o seu dispositivo mostra {code}.
consent.allow: Autorizar
consent.deny: Recusar
consent.returning: Voltando ao aplicativo
consent.intro: "{app} poderá:"
consent.intro_unchecked: "Este aplicativo poderá:"
consent.identity: Saber quem você é e quais são sua função e sua organização
consent.full_access: Ter acesso total à sua conta e agir como se fosse você, até que você o desconecte
consent.manage: Ver e alterar seu perfil, gerenciar suas organizações e desconectar seus outros dispositivos
consent.staff: Gerenciar as contas de outras pessoas com a sua função de {role}
consent.use_resource: Usar {name} em seu nome
consent.use_scope: Usar “{name}” em seu nome
scope.openid: Saber quem você é
scope.profile: Ver seu nome, seu nome de usuário e sua foto
scope.email: Ver seu endereço de e-mail
scope.offline_access: Manter este acesso enquanto você estiver ausente
scope.groups: Ver de quais grupos você faz parte
scope.roles: Ver sua função geral e sua função na organização
unchecked.warning: "Ninguém verificou o nome deste aplicativo: ele mesmo o escolheu. Só continue se foi você quem iniciou este processo e se confia no que aparece abaixo."
unchecked.described_by: Descrição publicada por
unchecked.goes_to: Quem recebe o acesso
unchecked.scheme: Qualquer aplicativo deste dispositivo que abra links {scheme}
unchecked.loopback: Qualquer aplicativo deste dispositivo que receba conexões em {host}
connect.title: Conecte um dispositivo
connect.text: Digite o código que aparece no seu dispositivo.
connect.done_title: Dispositivo conectado
connect.done_text: Você já pode fechar esta página e voltar ao seu dispositivo.
connect.declined_title: Solicitação recusada
connect.declined_text: O dispositivo não recebeu nenhum acesso.

access.title: Você não tem acesso
access.ask: Para acessar {app}, peça permissão a um administrador ou use outra conta.
access.verify: "{need} Abra o link que enviamos para {email} e depois continue. Se não encontrar a mensagem, peça um novo link."
access.new_link: Enviar novo link
access.link_sent: Enviamos um link para {email}. Abra o link e depois volte a esta página.
access.add_address_title: Adicione um e-mail
access.add_address: "{need} Adicione um à sua conta, faça a confirmação e depois volte a esta página."
access.open_account: Abrir sua conta
access.set_up_title: Configure a verificação em duas etapas
access.set_up: "{need} Você vai precisar de um aplicativo autenticador, e a configuração leva cerca de um minuto."
access.passkey_title: Entre com sua chave de acesso
access.passkey: "{need} Sua chave de acesso atende a essa exigência."
access.again: Entrar novamente
access.back_to_app: Voltar ao aplicativo
access.unchanged: Nada foi alterado.
access.go_back: Voltar

logout.title: Sair da conta?
logout.text: Você também sairá dos aplicativos que abriu neste navegador.
logout.done_title: Você saiu
logout.done_text: Este navegador foi desconectado da conta {brand} e dos aplicativos abertos nele.
logout.not_signed_in: Este navegador não está conectado a uma conta {brand}. Se algum aplicativo ainda estiver, entre na sua conta e desconecte-o em “Dispositivos”.
logout.again: Entrar novamente

failed.title: Não foi possível concluir
failed.not_found: Página não encontrada
failed.link: Este link não funciona mais
failed.forbidden: Ação não permitida
failed.invitation: Este convite não é mais válido
failed.invitation_expired: Este convite expirou
failed.rate_limited: Excesso de solicitações
failed.unavailable: Voltamos em instantes
failed.internal: Algo deu errado
failed.home: Ir para a página inicial
failed.support: Falar com o suporte
failed.quote: Se for pedir ajuda, informe a referência {id}

account.area: Conta
account.console: Painel de administração
profile.title: Perfil
profile.about: Sobre você
profile.picture: URL da foto
profile.language_hint: Vale para estas páginas e para os e-mails que enviamos a você.
profile.browser_language: O mesmo do navegador
profile.saved: Seu perfil foi salvo.
profile.address: Endereço de e-mail
profile.verified: verificado
profile.unverified: não verificado
profile.send_link: Enviar link
profile.link_sent: Enviamos um link para você.
profile.no_address: Você não cadastrou um e-mail.
profile.no_address_no_reset: Você não cadastrou um e-mail, por isso não poderá redefinir a senha caso a esqueça.
profile.new_address: Novo e-mail
profile.change_address: Alterar e-mail
profile.change_sent: Enviamos um link para o novo e-mail. Nada muda até você confirmar.
profile.data_heading: Seus dados
profile.data_hint: Um arquivo JSON com seu perfil, organizações, dispositivos, aplicativos e atividade. Nada nele serve para entrar na sua conta.
profile.download: Baixar seus dados
profile.delete_heading: Excluir sua conta
profile.delete_hint: Sua conta será excluída para sempre, e você sairá de todos os dispositivos e aplicativos.
profile.delete: Excluir conta
profile.delete_title: Excluir sua conta?
profile.delete_text: Esta ação não pode ser desfeita. As organizações sem outros membros também serão excluídas.
profile.deleted_title: Conta excluída
profile.deleted_text: Sua conta foi excluída, e todos os dispositivos foram desconectados.

security.title: Segurança
totp.heading: Verificação em duas etapas
totp.is_on: ativada
totp.in_use: "Para entrar, é preciso um código do seu aplicativo autenticador. Códigos de recuperação restantes: {count}."
totp.why_password: Com o código de um aplicativo autenticador, uma senha roubada não basta para entrar.
totp.why_mailbox: Com o código de um aplicativo autenticador, não basta roubar seu e-mail ou uma conta vinculada para entrar.
totp.must_keep: Sua conta precisa ter verificação em duas etapas. Para substituir este método, adicione antes uma chave de acesso ou fale com um administrador.
totp.set_up: Configurar aplicativo autenticador
totp.scan: Escaneie este código com seu aplicativo autenticador ou {link}.
totp.open_app: abra-o em um aplicativo deste dispositivo
totp.qr: Código QR com a chave exibida abaixo
totp.key: "Ou digite a chave:"
totp.first_code: Os seis dígitos que o aplicativo mostra agora. Ao ativar a verificação, você desconecta seus outros dispositivos.
totp.submit: Ativar
totp.off: Desativar
totp.off_title: Desativar a verificação em duas etapas?
totp.off_text: O código do seu aplicativo autenticador não será mais exigido para entrar.
totp.removed: A verificação em duas etapas foi desativada.
recovery.title: Guarde seus códigos de recuperação
recovery.text: "Se você perder seu aplicativo autenticador, cada código permite entrar uma vez. Guarde-os em um lugar seguro: eles não serão exibidos novamente, e os anteriores, se houver, não funcionam mais."
recovery.saved: Já guardei os códigos
recovery.new: Novos códigos de recuperação
recovery.replace_title: Substituir seus códigos de recuperação?
recovery.replace_text: Os códigos atuais deixarão de funcionar.
recovery.replace: Substituir códigos
passkeys.heading: Chaves de acesso
passkeys.why: Entre com sua impressão digital, seu rosto ou uma chave de segurança, sem digitar nada.
passkeys.add: Adicionar chave de acesso
passkeys.name: Nome
passkeys.name_hint: Para diferenciá-la das outras. Por exemplo, “Computador do trabalho”.
passkeys.create: Criar chave de acesso
passkeys.added: Sua chave de acesso foi adicionada.
passkeys.added_on: Adicionada em {date}
passkeys.last_used: último uso em {when}
passkeys.unused: ainda não usada
passkeys.synced: sincronizada
passkeys.name_of: Nome da chave de acesso {name}
passkeys.rename_one: Renomear {name}
passkeys.remove_one: Remover {name}
passkeys.renamed: A chave de acesso foi renomeada.
passkeys.remove_title: Remover esta chave de acesso?
passkeys.remove_text: Você não poderá mais entrar com a chave “{name}”.
passkeys.remove_confirm: Remover chave de acesso
passkeys.removed: A chave de acesso foi removida.
passkeys.unsupported: As chaves de acesso exigem um navegador recente com JavaScript ativado.
passkeys.duplicate: Este dispositivo já tem uma chave de acesso para a sua conta.
passkeys.cancelled: Nenhuma chave de acesso foi usada. Tente novamente quando quiser.
passkeys.failed: Não foi possível usar a chave de acesso agora. Tente novamente em instantes.
providers.heading: Contas vinculadas
providers.linked: Vinculada
providers.not_linked: Não vinculada
providers.link: Vincular
providers.unlink: Desvincular
providers.link_one: Vincular {provider}
providers.unlink_one: Desvincular {provider}
providers.linked_notice: A conta foi vinculada. Você já pode entrar com ela.
providers.unlink_title: Desvincular esta conta?
providers.unlink_text: Você não poderá mais entrar com ela.
providers.unlink_text_groups: Você não poderá mais entrar com ela. Se fizer parte de grupos por meio dessa conta, você perderá esses grupos e sairá de todos os dispositivos e aplicativos.
providers.unlinked: A conta foi desvinculada.

devices.title: Dispositivos
devices.signed_in: "{device} tem uma sessão aberta em {app}."
devices.signed_in_unnamed: "{device} tem uma sessão aberta no aplicativo."
devices.this_browser: este navegador
devices.since: Sessão iniciada em {when}.
devices.since_from: Sessão iniciada em {when}, a partir do endereço IP {ip}.
devices.last_active: Última atividade em {when}.
devices.sign_out_one: Sair de {device}
devices.signed_out: O dispositivo foi desconectado.
devices.everywhere: Sair de todas as sessões
devices.everywhere_title: Sair de todas as sessões?
devices.everywhere_text: Todos os aplicativos e dispositivos serão desconectados, inclusive este.
apps.tab: Aplicativos
apps.title: Aplicativos autorizados
apps.none: Você não autorizou nenhum aplicativo de terceiros a usar sua conta.
apps.unchecked: nome não verificado
apps.on_device: Um aplicativo em um dos seus dispositivos
apps.uses: usa {name}
apps.allowed_on: Autorizado em {when}
apps.last_active: última atividade em {when}
apps.idle: desconectado no momento
apps.withdraw: Revogar
apps.withdraw_one: Revogar o acesso de {app}
apps.withdraw_title: Revogar o acesso?
apps.withdraw_text: O aplicativo {app} será desconectado e terá que pedir sua autorização novamente.
apps.withdraw_confirm: Revogar acesso
apps.withdrawn: O aplicativo não tem mais acesso.

organizations.title: Organizações
organizations.none: Você não faz parte de nenhuma organização. Crie uma ou peça um convite.
organizations.summary: "Membros: {members} · plano: {plan}"
organizations.new: Nova organização
organizations.create: Criar organização
organizations.created: A organização foi criada.
organization.name: Nome
organization.summary: "Plano: {plan} · membros: {members} · sua função: {role}"
organization.summary_seats: "Plano: {plan} · membros: {members} de {seats} · sua função: {role}"
organization.members: Membros
organization.you: você
organization.role: Função
organization.role_of: Função de {member}
organization.save_role_of: Salvar a função de {member}
organization.remove_one: Remover {member}
organization.role_changed: A função foi alterada.
organization.remove_title: Remover este membro?
organization.remove_text: "{member} perderá o acesso imediatamente e precisará de um novo convite para voltar."
organization.remove_confirm: Remover membro
organization.removed: O membro foi removido.
organization.leave: Sair da organização
organization.leave_title: Sair desta organização?
organization.leave_text: Você precisará de um novo convite para voltar. Se você for o único membro, a organização será excluída.
organization.left: Você saiu da organização.
organization.invitations: Convites
organization.invited_as: Como {role} · expira em {date}
organization.invite: Convidar
organization.invited: O convite foi enviado.
organization.withdraw: Revogar
organization.withdraw_one: Revogar o convite para {email}
organization.withdrawn: O convite foi revogado.
organization.settings: Configurações
organization.renamed: A organização foi renomeada.
organization.delete: Excluir organização
organization.delete_title: Excluir esta organização?
organization.delete_text: Esta ação não pode ser desfeita. Os membros serão desconectados dos aplicativos que usam esta organização.
organization.deleted: A organização foi excluída.

activity.tab: Atividade
activity.title: Atividade recente
activity.none: Nenhuma atividade recente.
activity.from: "Origem: {device}, endereço IP {ip}."
activity.from_ip: "Origem: endereço IP {ip}."
activity.other: Outra atividade foi registrada na sua conta.
event.login.succeeded: Você entrou na conta.
event.login.failed: Uma tentativa de login falhou.
event.login.locked: O login foi bloqueado temporariamente por excesso de tentativas incorretas.
event.login.challenged: A verificação em duas etapas foi solicitada em um login.
event.login.reauthenticated: Você confirmou sua senha.
event.refresh.reused: Um dispositivo foi desconectado porque o token dele foi usado duas vezes.
event.refresh.ahead_of_database: Um dispositivo tinha dados mais recentes que os registros que restauramos.
event.session.ended: Um dispositivo foi desconectado.
event.session.ended_all: Seus dispositivos foram desconectados.
event.client.authorized: Você entrou em um aplicativo.
event.code.reused: Um aplicativo foi desconectado porque o código dele foi usado duas vezes.
event.consent.given: Você autorizou um aplicativo a usar sua conta.
event.consent.withdrawn: O acesso de um aplicativo à sua conta foi revogado.
event.identity.linked: Outra conta foi vinculada à sua.
event.identity.unlinked: Uma conta foi desvinculada.
event.mfa.enabled: Você ativou a verificação em duas etapas.
event.mfa.disabled: Você desativou a verificação em duas etapas.
event.mfa.reset: Um administrador redefiniu sua verificação em duas etapas.
event.mfa.recovery_codes_replaced: Você substituiu seus códigos de recuperação.
event.mfa.recovery_code_used: Um dos seus códigos de recuperação foi usado.
event.passkey.added: Você adicionou uma chave de acesso.
event.passkey.removed: Uma chave de acesso foi removida.
event.user.created: Sua conta foi criada.
event.user.updated: Seu perfil foi alterado.
event.user.claimed: Sua conta foi protegida, e os métodos de login anteriores foram removidos.
event.user.unlocked: Um administrador desbloqueou sua conta.
event.user.banned: Sua conta foi banida.
event.user.unbanned: O banimento da sua conta foi retirado.
event.user.suspended: Sua conta foi suspensa.
event.user.reactivated: Sua conta foi reativada.
event.user.role_changed: Sua função foi alterada.
event.user.password_changed: Sua senha foi alterada.
event.user.password_reset: Sua senha foi redefinida.
event.user.password_reset_sent: Um administrador enviou um link para você redefinir sua senha.
event.user.email_change_requested: Você pediu para alterar seu e-mail.
event.user.email_changed: Seu e-mail foi alterado.
event.user.email_disowned: O e-mail foi removido da sua conta pela pessoa a quem ele pertence.
event.user.email_verified: Seu e-mail foi verificado.
event.user.data_exported: Você baixou seus dados.
event.group.member_added: Você passou a fazer parte de um grupo.
event.group.member_removed: Você deixou de fazer parte de um grupo.
event.org.created: Você criou uma organização.
event.org.member_added: Você passou a fazer parte de uma organização.
event.org.member_removed: Você deixou de fazer parte de uma organização.
event.org.member_role_changed: Sua função em uma organização foi alterada.

invalid.required: Este campo é obrigatório.
invalid.too_long:
  one: Use no máximo {count} caractere.
  other: Use no máximo {count} caracteres.
invalid.too_short:
  one: Use pelo menos {count} caractere.
  other: Use pelo menos {count} caracteres.
invalid.password_classes: Inclua uma letra maiúscula, uma minúscula, um número e um símbolo.
invalid.password_common: Esta senha é muito comum ou fácil de adivinhar.
invalid.username: "Use de 3 a 64 caracteres: letras (a-z), números, “.”, “_” ou “-”."
invalid.not_text: Use texto em UTF-8, sem caracteres NUL.
invalid.not_one_line: Use uma única linha de texto, sem caracteres de controle.
invalid.url: Digite uma URL http ou https.
invalid.email: Digite um endereço como ana@example.com.
invalid.email_too_long: Este endereço de e-mail é longo demais.
invalid.email_unchanged: Este já é o seu e-mail.
invalid.locale: Use um código de idioma, como “es” ou “pt-BR”.
invalid.organization_needed: Este campo é obrigatório, a menos que você tenha um convite.
invalid.organization_invited: Ao usar um convite, deixe este campo em branco.
invalid.member_role: A função deve ser administrador, membro ou leitor.
invalid.member_already: Este e-mail é de alguém que já é membro.

error.wrong_login: Usuário ou senha incorretos.
error.wrong_password: Senha incorreta.
error.attempts_left:
  one: Resta {count} tentativa antes de um bloqueio temporário.
  other: Restam {count} tentativas antes de um bloqueio temporário.
error.last_attempt: Essa foi a última tentativa por enquanto.
error.locked: Muitas tentativas incorretas. Tente novamente em {wait}.
error.rate_limited: Excesso de solicitações. Tente novamente em {wait}.
error.banned_until: Esta conta está banida até {when}.
error.banned: Esta conta está banida.
error.suspended: Esta conta está suspensa.
error.passwords_off: O login com senha está desativado aqui. Entre de outra forma.
error.signup_by_invitation: Só é possível se cadastrar com um convite.
error.signup_closed: O cadastro está fechado.
error.signup_not_open: O cadastro não está aberto. Peça uma conta ou um convite a um administrador.
error.email_taken: Já existe uma conta com este e-mail.
error.username_taken: Já existe uma conta com este nome de usuário.
error.address_unverified: Existe uma conta com este e-mail, mas ele nunca foi verificado. Entre nessa conta de outra forma e depois verifique o e-mail.
error.verify_first: Primeiro, verifique seu endereço de e-mail.
error.link_invalid: Este link não é válido. Ele pode ter expirado ou já ter sido usado. Peça um novo.
error.link_signed_out: Este link não é válido porque o dispositivo que o solicitou foi desconectado. Peça um novo.
error.verified_since_reset: Este e-mail já foi verificado. Para assumir a conta que o utiliza, redefina a senha.
error.verified_since_sign_in: Este e-mail já foi verificado. Para assumir a conta que o utiliza, entre com este e-mail.
error.mailed_codes_off: O login com código por e-mail não está ativado aqui.
error.mailed_code_gone: Este código expirou, já foi usado ou excedeu o limite de tentativas. Peça um novo.
error.mailed_code_wrong: Código incorreto.
error.mailed_code_last: O código está incorreto, e essa foi a última tentativa. Peça um novo código.
error.needs_recent_login: Esta ação exige um login feito nos últimos dez minutos. Entre novamente ou confirme sua identidade.
error.only_way_set_password: Este é seu único método de login. Primeiro, defina uma senha.
error.only_way_add_another: Este é seu único método de login. Primeiro, adicione outro.
error.last_operator: Este é o último OPERATOR ativo. Primeiro, atribua essa função a outro usuário.
error.no_session: Essa sessão não foi encontrada na sua conta.

error.code_wrong: O código está incorreto ou já foi usado.
error.challenge_gone: Este login expirou ou já foi concluído. Entre novamente.
error.no_factor: Esta conta não tem verificação em duas etapas.
error.enrollment_gone: A configuração da verificação em duas etapas expirou ou não foi iniciada nesta sessão. Comece de novo.
error.factor_already: Esta conta já tem verificação em duas etapas. Desative a atual antes de configurar outra.
error.use_passkey: Esta conta tem uma chave de acesso. Entre com a chave e depois faça esta alteração.
error.factor_needed: Sua conta precisa ter verificação em duas etapas. Adicione um aplicativo autenticador ou uma chave de acesso para substituir este método, ou peça a um administrador que o redefina.
error.passkey_adding_gone: O tempo para adicionar esta chave de acesso acabou, ou o processo já foi concluído. Comece de novo.
error.passkey_limit:
  one: Uma conta só pode ter {count} chave de acesso. Primeiro, remova a atual.
  other: Uma conta pode ter até {count} chaves de acesso. Primeiro, remova uma delas.
error.passkey_taken: Essa chave de acesso já está cadastrada.
error.passkey_login_gone: Este login demorou demais ou já foi concluído. Tente novamente.
error.passkey_unknown: Essa chave de acesso não funciona aqui. Ela pode ter sido removida da conta.
error.passkeys_off: As chaves de acesso exigem um emissor com nome de domínio, e não com endereço IP.

error.no_provider: Esse provedor não existe.
error.attempt_gone: Este login expirou, já foi concluído ou foi iniciado em outro navegador. Comece de novo.
error.provider_declined: O login com {provider} foi recusado.
error.provider_domain: Essa conta {provider} não tem um e-mail verificado em um domínio permitido.
error.provider_group: Essa conta {provider} não faz parte de um grupo permitido.
error.provider_tenant: Essa conta {provider} não faz parte de uma organização permitida.
error.provider_failed: Não foi possível entrar com {provider}. Tente novamente.
error.provider_down: "{provider} não está respondendo. Tente novamente em instantes ou entre de outra forma."
error.provider_no_address: O provedor não informou um e-mail que possa ser usado, por isso a conta não foi criada. Adicione e verifique um e-mail no provedor e tente novamente.
error.provider_address_taken: Já existe uma conta com este e-mail. Entre nela de outra forma e depois vincule este provedor.
error.identity_taken: Essa conta está vinculada a outro usuário.
error.not_linked: Esse provedor não está vinculado à sua conta.

error.needs_factor: Para usar {app}, você precisa entrar com verificação em duas etapas.
error.account_needs_factor: Sua conta exige um login com verificação em duas etapas.
error.needs_group: Para usar {app}, você precisa fazer parte do grupo {groups}.
error.needs_role: Para usar {app}, você precisa da função {role} ou superior.
error.needs_address: Para usar {app}, você precisa de um endereço de e-mail verificado.
error.request_expired: Este login expirou. Volte ao aplicativo e comece de novo.
error.pushed_request_gone: "Este login expirou ou já foi concluído: o request_uri não é mais válido. Volte ao aplicativo e comece de novo."
error.app_unknown: "Não reconhecemos o aplicativo que trouxe você até aqui: o client_id está ausente ou não corresponde a nenhum cliente."
error.redirect_unknown: O redirect_uri do aplicativo está ausente ou não consta nos redirect_uris dele, por isso não levamos você de volta ao aplicativo.
error.logout_redirect_unknown: O post_logout_redirect_uri do aplicativo não consta nos post_logout_redirect_uris dele, por isso nada foi feito.
error.app_blocked: Este aplicativo foi bloqueado por um administrador.
error.app_gone: O aplicativo não existe mais.
error.documents_busy: Estamos buscando os dados de muitos aplicativos novos. Tente novamente em instantes.
error.no_consent: Você não deu nenhuma autorização a esse aplicativo.
error.user_code_wrong: Esse código está incorreto ou expirou. Confira o código no seu dispositivo.

error.not_a_member: Você não faz parte dessa organização.
error.admins_only: Só um administrador da organização pode fazer isso.
error.organization_limit: Você já criou o máximo de organizações por usuário ({most}). Primeiro, exclua uma delas.
error.seats_used:
  one: A organização atingiu o limite de {count} membro do plano.
  other: A organização atingiu o limite de {count} membros do plano.
error.last_admin: "“{organization}” ficaria sem administrador. Atribua antes essa função a outro membro ou exclua a organização."
error.invitation_invalid: Este convite não é válido. Ele pode ter sido usado, substituído ou revogado.
error.invitation_expired: Este convite expirou. Peça um novo.
error.invitation_other_address: Este convite é para outro e-mail.

error.form_foreign: Este formulário veio de outro site, por isso nada foi feito.
error.form_expired: Este formulário expirou, por isso nada foi feito. Confira se os cookies estão permitidos e tente novamente.
error.no_route: Não há nada neste endereço.
error.form_address: Este endereço só recebe um formulário e não pode ser aberto diretamente.
error.too_large: O corpo da solicitação tem mais de 64 KiB.
error.no_record: Esse registro não existe.
error.internal: Ocorreu um erro no nosso sistema.
error.unavailable: O serviço está indisponível. Tente novamente em instantes.
error.not_accepted: Os dados informados não foram aceitos.
error.for_developers: Não foi possível concluir a solicitação. Se for pedir ajuda, informe os detalhes técnicos.
error.details: Detalhes técnicos
error.no_language: Esse idioma não está disponível.

mail.link_lasts: O link é válido por {wait}.
mail.not_you_reset: Se não foi você, redefina sua senha agora mesmo e confira os métodos de login da sua conta.
mail.not_you_sign_out: Se não foi você, desconecte seus outros dispositivos agora mesmo e confira os métodos de login da sua conta em {url}
mail.verify.subject: Verifique seu endereço de e-mail
mail.verify.body: Confirme que este endereço pertence à sua conta {brand}.
mail.verify.button: Verificar e-mail
mail.verify.disown: Se não foi você quem fez o cadastro, abra o link e escolha “{button}”. Isso libera seu e-mail.
mail.verify.not_you: Se não foi você quem fez o cadastro, não confirme.
mail.verify.take_back: Para recuperar seu endereço, redefina a senha em {url}
mail.reset.subject: Redefina sua senha
mail.reset.body: Alguém pediu para redefinir a senha da sua conta {brand}.
mail.reset.button: Escolher nova senha
mail.reset.footer: "Se não foi você, ignore esta mensagem: sua senha continua a mesma."
mail.code.subject: Seu código de login
mail.code.body: Para entrar na sua conta {brand}, digite este código no local em que você o pediu.
mail.code.footer: Ele só funciona uma vez e é válido por {wait}. Não o informe a ninguém. Se você não pediu este código, ignore esta mensagem.
mail.change_email.subject: Confirme seu novo endereço de e-mail
mail.change_email.body: Confirme que você quer usar este endereço na sua conta {brand}.
mail.change_email.button: Confirmar e-mail
mail.change_email.footer: Se você não fez esse pedido, ignore esta mensagem.
mail.email_change_asked.subject: Recebemos um pedido para alterar seu e-mail
mail.email_change_asked.body: Alguém com uma sessão aberta na sua conta {brand} pediu para alterar o e-mail para {email}. Nada muda até que a alteração seja confirmada por esse endereço.
mail.email_change_asked.reset: Se não foi você, redefina sua senha agora mesmo em {url} para cancelar a alteração e desconectar essa pessoa.
mail.email_change_asked.sign_out: Se não foi você, desconecte seus outros dispositivos agora mesmo em {url} para cancelar a alteração.
mail.email_changed.subject: Seu endereço de e-mail foi alterado
mail.email_changed.body: Sua conta {brand} agora usa {email} no lugar deste endereço.
mail.email_changed.footer: Se não foi você, fale imediatamente com o suporte do serviço.
mail.invite.subject: Convite para participar de {organization}
mail.invite.body: "{inviter} convidou você para participar da organização “{organization}” em {brand}, com a função de {role}."
mail.invite.body_from_staff: Um administrador convidou você para participar da organização “{organization}” em {brand}, com a função de {role}.
mail.invite.button: Ver convite
mail.invite.footer: Se não quiser participar, ignore esta mensagem.
mail.user_invite.subject: Convite para {brand}
mail.user_invite.body: Um administrador convidou você para criar uma conta em {brand}.
mail.user_invite.body_with_role: Um administrador convidou você para criar uma conta em {brand}, com a função {role}.
mail.user_invite.button: Criar sua conta
mail.user_invite.footer: Se você não quer uma conta, ignore esta mensagem.
mail.welcome.subject: Boas-vindas a {brand}
mail.welcome.body: Um administrador criou uma conta para você em {brand} com este e-mail.
mail.welcome.choose_password: Escolher sua senha
mail.welcome.sign_in: Entrar
mail.welcome.footer: Se você não esperava esta mensagem, ignore-a.
mail.reset_by_staff.body: Um administrador enviou este link para você escolher uma nova senha para sua conta {brand}.
mail.reset_by_staff.footer: "Se você não precisa dele, ignore esta mensagem: sua senha continua a mesma."
mail.address_removed.subject: Seu e-mail foi removido de uma conta
mail.address_removed.body: Um administrador trocou este e-mail por outro em uma conta {brand}. Ele não serve mais para entrar nem recebe as mensagens dessa conta.
mail.address_removed.footer: Se a conta é sua e você não pediu isso, fale imediatamente com o suporte do serviço. Se você não tem conta lá, não precisa fazer nada.
mail.address_given.body: Um administrador alterou para este o e-mail de uma conta {brand}. Confirme-o se essa conta for sua.
mail.password_changed.subject: Sua senha foi alterada
mail.password_changed.body: A senha da sua conta {brand} foi alterada, e os outros dispositivos foram desconectados. Ainda é possível entrar com as chaves de acesso e as contas vinculadas; você pode conferi-las em {url}
mail.claimed.subject: Protegemos sua conta
mail.claimed.body: Você acaba de comprovar pela primeira vez que este endereço é seu. Antes disso, qualquer pessoa poderia tê-lo usado para criar uma conta {brand}. Por isso, removemos a senha, as contas vinculadas, as chaves de acesso e as sessões que esta conta tinha.
mail.claimed.footer: Você pode adicioná-las novamente nas configurações da conta.
mail.passkey_added.subject: Uma chave de acesso foi adicionada
mail.passkey_added.body: Agora é possível entrar na sua conta {brand} com uma nova chave de acesso.
mail.passkey_removed.subject: Uma chave de acesso foi removida
mail.passkey_removed.body: Não é mais possível entrar na sua conta {brand} com a chave de acesso “{name}”.
mail.mfa_enabled.subject: A verificação em duas etapas foi ativada
mail.mfa_enabled.body: Para entrar na sua conta {brand}, agora é preciso usar um código de um aplicativo autenticador ou uma chave de acesso. Os outros dispositivos foram desconectados.
mail.mfa_disabled.subject: Sua verificação em duas etapas foi desativada
mail.mfa_disabled.body: Não é mais preciso digitar um código para entrar na sua conta {brand}.
mail.mfa_reset.subject: Sua verificação em duas etapas foi redefinida
mail.mfa_reset.body: Um administrador desativou a verificação em duas etapas da sua conta {brand}, por isso não é mais preciso digitar um código para entrar.
mail.recovery_codes.subject: Seus códigos de recuperação foram substituídos
mail.recovery_codes.body: Os códigos de recuperação anteriores da sua conta {brand} não funcionam mais.
mail.code_locked.subject: Muitos códigos incorretos
mail.code_locked.body: Alguém chegou à segunda etapa da verificação na sua conta {brand} e errou o código muitas vezes. Talvez essa pessoa tenha sua senha ou consiga ler seus e-mails.
mail.identity_linked.subject: Uma conta foi vinculada
mail.identity_linked.body: Agora é possível entrar na sua conta {brand} com uma conta {provider}.
mail.identity_linked.body_with_email: Agora é possível entrar na sua conta {brand} com uma conta {provider} ({email}).
mail.identity_unlinked.subject: Uma conta foi desvinculada
mail.identity_unlinked.body: Não é mais possível entrar na sua conta {brand} com {provider}.
