# Simplified Chinese, translated by a language model. en.yaml has notes on the messages.

common.optional: （选填）
common.or: 或
common.continue: 继续
common.cancel: 取消
common.save: 保存
common.back: 返回
common.rename: 重命名
common.remove: 移除
common.next_page: 下一页
common.sign_out: 退出登录
common.back_to_sign_in: 返回登录页
common.check_mail: 请查收邮件
common.signed_in_as: 当前账号：{user}。
common.not_you: 不是您本人？
common.destination: 完成后将前往 {app}
common.language: 语言
common.page_title: "{title} · {brand}"
links.terms: 服务条款
links.privacy: 隐私
links.support: 帮助
join.sentences: "{first}{second}"
join.or: "{first} 或 {second}"
join.label: "{label}："

field.email: 邮箱
field.login: 邮箱或用户名
field.username: 用户名
field.username_rule: 3 至 64 个字符，可使用字母（a-z）、数字、英文句点、连字符或下划线。
field.name: 姓名
field.organization: 组织名称
field.code: 验证码
field.password: 密码
field.new_password: 新密码
field.current_password: 当前密码

time.date: "{year}年{month}{day}日"
time.moment: "{date} {time} UTC"
time.seconds: "{count} 秒"
time.minutes: "{count} 分钟"
time.hours: "{count} 小时"
time.days: "{count} 天"
month.1: 1月
month.2: 2月
month.3: 3月
month.4: 4月
month.5: 5月
month.6: 6月
month.7: 7月
month.8: 8月
month.9: 9月
month.10: 10月
month.11: 11月
month.12: 12月

role.admin: 管理员
role.member: 成员
role.viewer: 查看者

app.unnamed: 该应用
app.this: 此应用
app.quoted_name: "“{name}”"
app.unchecked_name: "“{name}”（名称未经核实）"
device.browser_on_system: "{system} 上的 {browser}"
device.unknown: 其他设备

home.title: 欢迎
home.text: 在此登录一次，即可使用所有接入 {brand} 的应用。
home.signed_in: 您当前登录的账号是 {user}。
home.unverified: 您的邮箱尚未验证。请打开我们邮件中的链接，或在账号页面重新发送。
home.account: 我的账号
home.developers: 开发者资源
home.discovery: 发现文档

login.title: 登录
login.submit: 登录
login.again: 此项更改需要重新验证身份。请重新登录，然后再操作一次。
login.passkey: 使用通行密钥登录
login.mail_code: 获取邮箱验证码
login.provider: 通过 {provider} 继续
login.forgot: 忘记密码？
login.new_here: 还没有账号？
login.register: 创建账号
code.title: 输入验证码
code.hint: 请输入身份验证器中的 6 位验证码，或一个恢复码。
code.confirm_hint: 请输入身份验证器中的验证码，或一个恢复码。
code.submit: 验证
mailed_code.sent: 验证码已发送至 {email}。
mailed_code.resent: 新的验证码已发送至 {email}。请使用新验证码，不要再用之前的。
mailed_code.hint: 请输入最新一封邮件中的 8 位数字。
mailed_code.resend: 重新发送验证码

register.title: 创建账号
register.invited: 您受邀以{role}身份加入“{organization}”。
register.invited_by_staff: 您受邀加入 {brand}。
register.invited_as_staff: 您受邀以 {role} 角色加入 {brand}。
register.email_hint: 如不填写，忘记密码时将无法重置。
register.agree_both: 创建账号即表示您同意{terms}，并已知悉{privacy}。
register.agree_terms: 创建账号即表示您同意{terms}。
register.agree_privacy: 创建账号即表示您已知悉{privacy}。
register.terms: 服务条款
register.privacy: 隐私政策
register.submit: 创建账号
register.have_account: 已有账号？

password.length: 至少 {count} 个字符。
password.length_and_classes: 至少 {count} 个字符，须包含大写字母、小写字母、数字和符号。
password.not_common: 不能使用常见密码、简单的规律组合，或您自己的邮箱、用户名。
password.show: 显示密码
password.hide: 隐藏密码
password.heading: 密码
password.none: 您尚未设置密码。
password.set: 设置密码
password.change: 更改密码
password.saved: 密码已设置，您的其他设备已退出登录。
forgot.title: 重置密码
forgot.text: 请输入您的邮箱，我们会向您发送重置链接。
forgot.submit: 发送链接
forgot.sent: 如果 {email} 已注册账号，您将收到用于设置新密码的链接。
reset.title: 设置新密码
reset.account: 账号
reset.done_title: 密码已更改
reset.done_text: 新密码已生效，所有设备均已退出登录。
reset.ready_title: 账号已就绪
reset.ready_text: 现在可以使用您的邮箱和此密码登录。

verify.title: 验证邮箱
verify.made_on_device: 有人于 {when} 通过 {device}，用邮箱 {email} 创建了账号。
verify.made_unknown: 有人于 {when} 通过未知设备，用邮箱 {email} 创建了账号。
verify.made_by_staff: 管理员于 {when} 用邮箱 {email} 创建了账号。
verify.only_yours: 请仅在该账号属于您本人时进行验证。
verify.already: 此邮箱已通过验证。
verify.submit: 验证邮箱
verify.disown: 非本人操作
verify.done_title: 邮箱已验证
verify.done_text: 谢谢。您可以关闭此页面并返回应用。
verify.freed_title: 您的邮箱已解除占用
verify.freed_text: 您的邮箱已从该账号移除，该账号的创建者已被强制退出登录。
verify.register: 创建自己的账号
new_address.title: 确认新邮箱
new_address.text: 您的账号今后将使用 {email}。
new_address.submit: 确认邮箱
new_address.sign_in_text: 如需改用 {email}，请登录申请更改的账号，登录时使用该账号现有的邮箱。如果您没有提出此申请，请关闭此页面。
new_address.sign_in: 登录并确认
new_address.done_title: 邮箱已更改
new_address.done_text: 下次登录时，请使用新邮箱。
invitation.title: 加入“{organization}”
invitation.text: 您（{email}）受邀以{role}身份加入。
invitation.accept: 接受邀请
invitation.sign_in: 登录并接受邀请
invitation.joined_title: 您已加入“{organization}”
invitation.joined_text: 您可以关闭此页面并前往应用。

consent.title: 要授权 {app} 吗？
consent.device_title: 要连接 {app} 吗？
consent.device_warning: 请仅在此操作由您本人发起，且您的设备上显示 {code} 时继续。
consent.allow: 允许
consent.deny: 拒绝
consent.returning: 正在返回应用
consent.intro: "{app} 将获得以下权限："
consent.intro_unchecked: 该应用将获得以下权限：
consent.identity: 获知您的身份，以及您的角色和所属组织
consent.full_access: 获得您账号的完整访问权限，并以您的身份操作，直到您让其退出登录
consent.manage: 查看和更改您的个人资料、管理您的组织，以及让您的其他设备退出登录
consent.staff: 以您的 {role} 角色管理他人的账号
consent.use_resource: 代表您使用 {name}
consent.use_scope: 代表您使用“{name}”
scope.openid: 获知您的身份
scope.profile: 查看您的姓名、用户名和头像
scope.email: 查看您的邮箱地址
scope.offline_access: 在您不使用时仍保留这些访问权限
scope.groups: 查看您所在的群组
scope.roles: 查看您的角色，以及您在组织中的角色
unchecked.warning: 此应用的名称由其自行填写，未经任何人核实。请仅在此操作由您本人发起，且您信任以下信息时继续。
unchecked.described_by: 应用信息来源
unchecked.goes_to: 访问权限将授予
unchecked.scheme: 此设备上负责打开 {scheme} 链接的应用（无论是哪一个）
unchecked.loopback: 此设备上监听 {host} 的应用（无论是哪一个）
connect.title: 连接设备
connect.text: 请输入您的设备上显示的验证码。
connect.done_title: 设备已连接
connect.done_text: 您可以关闭此页面，回到设备上继续操作。
connect.declined_title: 已拒绝请求
connect.declined_text: 该设备未获得任何访问权限。

access.title: 您没有访问权限
access.ask: 请向管理员申请 {app} 的访问权限，或使用其他账号。
access.verify: "{need}请打开我们发送至 {email} 的邮件中的链接，然后继续。如未收到邮件，请重新发送链接。"
access.new_link: 重新发送链接
access.link_sent: 链接已发送至 {email}。请打开链接，然后返回此页面。
access.add_address_title: 添加邮箱
access.add_address: "{need}请为账号添加邮箱并完成确认，然后返回此页面。"
access.open_account: 打开账号设置
access.set_up_title: 设置两步验证
access.set_up: "{need}设置时需要用到身份验证器应用，大约一分钟即可完成。"
access.passkey_title: 使用通行密钥登录
access.passkey: "{need}使用通行密钥登录即视为完成两步验证。"
access.again: 重新登录
access.back_to_app: 返回应用
access.unchanged: 未做任何更改。
access.go_back: 返回

logout.title: 要退出登录吗？
logout.text: 您在此浏览器中打开的应用也将一并退出登录。
logout.done_title: 您已退出登录
logout.done_text: 此浏览器已退出 {brand}，在其中打开的应用也已退出登录。
logout.not_signed_in: 此浏览器未登录 {brand}。如果仍有应用处于登录状态，请先登录，再到账号的“设备”页面让其退出登录。
logout.again: 重新登录

failed.title: 操作未成功
failed.not_found: 找不到页面
failed.link: 此链接已失效
failed.forbidden: 不允许此操作
failed.invitation: 此邀请已失效
failed.invitation_expired: 此邀请已过期
failed.rate_limited: 请求过于频繁
failed.unavailable: 服务即将恢复
failed.internal: 出错了
failed.home: 前往首页
failed.support: 联系客服
failed.quote: 如需求助，请提供编号 {id}

account.area: 账号
account.console: 管理控制台
profile.title: 个人资料
profile.about: 基本信息
profile.picture: 头像 URL
profile.language_hint: 用于页面显示，以及我们发给您的邮件。
profile.browser_language: 跟随浏览器
profile.saved: 个人资料已保存。
profile.address: 邮箱
profile.verified: 已验证
profile.unverified: 未验证
profile.send_link: 发送链接
profile.link_sent: 链接已发送。
profile.no_address: 您尚未添加邮箱。
profile.no_address_no_reset: 您尚未添加邮箱，忘记密码时将无法重置。
profile.new_address: 新邮箱
profile.change_address: 更改邮箱
profile.change_sent: 链接已发送至新邮箱。您确认后，更改才会生效。
profile.data_heading: 您的数据
profile.data_hint: 一个 JSON 文件，包含您的个人资料、组织、设备、应用和活动记录，不含任何可用于登录的信息。
profile.download: 下载您的数据
profile.delete_heading: 删除账号
profile.delete_hint: 永久删除您的账号，并在所有设备和应用上退出登录。
profile.delete: 删除账号
profile.delete_title: 要删除您的账号吗？
profile.delete_text: 此操作无法撤销。没有其他成员的组织也将一并删除。
profile.deleted_title: 账号已删除
profile.deleted_text: 您的账号已删除，所有设备均已退出登录。

security.title: 安全
totp.heading: 两步验证
totp.is_on: 已开启
totp.in_use: 登录时需要输入身份验证器中的验证码。恢复码还剩 {count} 个。
totp.why_password: 登录时加上身份验证器的验证码，他人仅凭盗取的密码就无法登录。
totp.why_mailbox: 登录时加上身份验证器的验证码，他人仅凭盗取的邮箱或关联账号就无法登录。
totp.must_keep: 您的账号必须开启两步验证。如需更换当前的验证方式，请先添加通行密钥，或联系管理员。
totp.set_up: 设置身份验证器
totp.scan: 请用身份验证器应用扫描此二维码，或{link}。
totp.open_app: 在此设备上的应用中打开
totp.qr: 包含下方密钥的二维码
totp.key: 也可以手动输入密钥：
totp.first_code: 请输入应用当前显示的 6 位数字。开启后，您的其他设备将退出登录。
totp.submit: 开启
totp.off: 关闭
totp.off_title: 要关闭两步验证吗？
totp.off_text: 关闭后，登录时将不再需要身份验证器中的验证码。
totp.removed: 两步验证已关闭。
recovery.title: 请保存恢复码
recovery.text: 无法使用身份验证器时，您可以用恢复码登录，每个限用一次。这些恢复码不会再次显示，请妥善保管。之前的恢复码均已失效。
recovery.saved: 我已保存
recovery.new: 重新生成恢复码
recovery.replace_title: 要重新生成恢复码吗？
recovery.replace_text: 您现有的恢复码将失效。
recovery.replace: 重新生成
passkeys.heading: 通行密钥
passkeys.why: 使用指纹、面容或安全密钥即可登录，无需输入任何内容。
passkeys.add: 添加通行密钥
passkeys.name: 名称
passkeys.name_hint: 便于与其他通行密钥区分，例如“工作电脑”。
passkeys.create: 创建通行密钥
passkeys.added: 通行密钥已添加。
passkeys.added_on: 添加于 {date}
passkeys.last_used: 上次使用于 {when}
passkeys.unused: 尚未使用
passkeys.synced: 已同步
passkeys.name_of: 通行密钥“{name}”的名称
passkeys.rename_one: 重命名“{name}”
passkeys.remove_one: 移除“{name}”
passkeys.renamed: 通行密钥已重命名。
passkeys.remove_title: 要移除此通行密钥吗？
passkeys.remove_text: 您将无法再使用“{name}”登录。
passkeys.remove_confirm: 移除通行密钥
passkeys.removed: 通行密钥已移除。
passkeys.unsupported: 通行密钥需要较新版本的浏览器，并启用 JavaScript。
passkeys.duplicate: 此设备上已有您账号的通行密钥。
passkeys.cancelled: 本次未使用通行密钥。请准备好后重试。
passkeys.failed: 暂时无法使用通行密钥，请稍后重试。
providers.heading: 关联账号
providers.linked: 已关联
providers.not_linked: 未关联
providers.link: 关联
providers.unlink: 解除关联
providers.link_one: 关联 {provider}
providers.unlink_one: 与 {provider} 解除关联
providers.linked_notice: 账号已关联，您现在可以用它登录了。
providers.unlink_title: 要与此账号解除关联吗？
providers.unlink_text: 您将无法再使用该账号登录。
providers.unlink_text_groups: 您将无法再使用该账号登录。如果您通过该账号加入了群组，您将被移出这些群组，并在所有设备和应用上退出登录。
providers.unlinked: 已解除关联。

devices.title: 设备
devices.signed_in: "{device} 已登录 {app}。"
devices.signed_in_unnamed: "{device} 已登录应用。"
devices.this_browser: 当前浏览器
devices.since: 登录时间：{when}
devices.since_from: 登录时间：{when}，IP 地址：{ip}
devices.last_active: 最近活动：{when}
devices.sign_out_one: 让 {device} 退出登录
devices.signed_out: 该设备已退出登录。
devices.everywhere: 全部退出登录
devices.everywhere_title: 要全部退出登录吗？
devices.everywhere_text: 所有设备和应用都将退出登录，包括当前设备。
apps.tab: 应用
apps.title: 已授权的应用
apps.none: 您尚未授权任何第三方应用使用您的账号。
apps.unchecked: 名称未经核实
apps.on_device: 您某台设备上的应用
apps.uses: 使用 {name}
apps.allowed_on: 授权于 {when}
apps.last_active: 最近活动于 {when}
apps.idle: 当前未登录
apps.withdraw: 撤销
apps.withdraw_one: 撤销对 {app} 的授权
apps.withdraw_title: 要撤销授权吗？
apps.withdraw_text: "{app} 将退出登录，再次访问时须重新获得您的授权。"
apps.withdraw_confirm: 撤销授权
apps.withdrawn: 该应用已无法再访问您的账号。

organizations.title: 组织
organizations.none: 您尚未加入任何组织。您可以创建组织，或请他人邀请您加入。
organizations.summary: 成员：{members} 人 · 套餐：{plan}
organizations.new: 新建组织
organizations.create: 创建组织
organizations.created: 组织已创建。
organization.name: 名称
organization.summary: 套餐：{plan} · 成员：{members} 人 · 您的角色：{role}
organization.summary_seats: 套餐：{plan} · 成员：{members}/{seats} 人 · 您的角色：{role}
organization.members: 成员
organization.you: 本人
organization.role: 角色
organization.role_of: "{member} 的角色"
organization.save_role_of: 保存 {member} 的角色
organization.remove_one: 移除 {member}
organization.role_changed: 角色已更改。
organization.remove_title: 要移除此成员吗？
organization.remove_text: "{member} 将立即失去访问权限，须重新获得邀请才能再次加入。"
organization.remove_confirm: 移除成员
organization.removed: 成员已移除。
organization.leave: 退出组织
organization.leave_title: 要退出此组织吗？
organization.leave_text: 退出后，须重新获得邀请才能再次加入。如果您是唯一的成员，该组织将被删除。
organization.left: 您已退出该组织。
organization.invitations: 邀请
organization.invited_as: 角色：{role} · 有效期至 {date}
organization.invite: 邀请
organization.invited: 邀请已发送。
organization.withdraw: 撤销
organization.withdraw_one: 撤销对 {email} 的邀请
organization.withdrawn: 邀请已撤销。
organization.settings: 设置
organization.renamed: 组织已重命名。
organization.delete: 删除组织
organization.delete_title: 要删除此组织吗？
organization.delete_text: 此操作无法撤销。在使用此组织的应用中，其成员都将退出登录。
organization.deleted: 组织已删除。

activity.tab: 活动记录
activity.title: 近期活动
activity.none: 近期没有活动记录。
activity.from: 来自 {device}，IP 地址为 {ip}。
activity.from_ip: 来自 IP 地址 {ip}。
activity.other: 您的账号有一条其他类型的活动记录。
event.login.succeeded: 您登录了账号。
event.login.failed: 有一次登录尝试失败。
event.login.locked: 因错误次数过多，登录被暂时锁定。
event.login.challenged: 有一次登录被要求进行两步验证。
event.login.reauthenticated: 您验证了密码。
event.refresh.reused: 一台设备因令牌被重复使用，已被强制退出登录。
event.refresh.ahead_of_database: 一台设备上的数据比我们恢复的记录还要新。
event.session.ended: 一台设备已退出登录。
event.session.ended_all: 您的设备已统一退出登录。
event.client.authorized: 您登录了一个应用。
event.code.reused: 一个应用因授权码被重复使用，已被强制退出登录。
event.consent.given: 您授权了一个应用使用您的账号。
event.consent.withdrawn: 一个应用对您账号的访问权限已被撤销。
event.identity.linked: 您的账号关联了另一个账号。
event.identity.unlinked: 一个账号已解除关联。
event.mfa.enabled: 您开启了两步验证。
event.mfa.disabled: 您关闭了两步验证。
event.mfa.reset: 管理员重置了您的两步验证。
event.mfa.recovery_codes_replaced: 您重新生成了恢复码。
event.mfa.recovery_code_used: 您的一个恢复码已被使用。
event.passkey.added: 您添加了一个通行密钥。
event.passkey.removed: 一个通行密钥已被移除。
event.user.created: 您的账号已创建。
event.user.updated: 您的个人资料已更改。
event.user.claimed: 为保护您的账号，原有的登录方式已被移除。
event.user.unlocked: 管理员解锁了您的账号。
event.user.banned: 您的账号已被封禁。
event.user.unbanned: 您的账号已解除封禁。
event.user.suspended: 您的账号已被停用。
event.user.reactivated: 您的账号已重新启用。
event.user.role_changed: 您的角色已更改。
event.user.password_changed: 您的密码已更改。
event.user.password_reset: 您的密码已重置。
event.user.password_reset_sent: 管理员向您发送了重置密码的链接。
event.user.email_change_requested: 您提交了更改邮箱的申请。
event.user.email_changed: 您的邮箱已更改。
event.user.email_disowned: 邮箱所有者已将该邮箱从您的账号中移除。
event.user.email_verified: 您的邮箱已通过验证。
event.user.data_exported: 您下载了自己的数据。
event.group.member_added: 您已被添加到一个群组。
event.group.member_removed: 您已被移出一个群组。
event.org.created: 您创建了一个组织。
event.org.member_added: 您加入了一个组织。
event.org.member_removed: 您已不再是某个组织的成员。
event.org.member_role_changed: 您在某个组织中的角色已更改。

invalid.required: 此项为必填项。
invalid.too_long: 不能超过 {count} 个字符。
invalid.too_short: 至少需要 {count} 个字符。
invalid.password_classes: 必须同时包含大写字母、小写字母、数字和符号。
invalid.password_common: 此密码过于常见或容易被猜到。
invalid.username: 须为 3 至 64 个字符，只能包含字母（a-z）、数字、“.”、“_”或“-”。
invalid.not_text: 必须是不含 NUL 的 UTF-8 文本。
invalid.not_one_line: 必须是单行文本，且不含控制字符。
invalid.url: 请输入以 http 或 https 开头的 URL。
invalid.email: 请输入有效的邮箱地址，例如 ada@example.com。
invalid.email_too_long: 邮箱地址过长。
invalid.email_unchanged: 这已经是您当前的邮箱。
invalid.locale: 必须是语言标签，例如 de 或 pt-BR。
invalid.organization_needed: 如果没有邀请，则必须填写此项。
invalid.organization_invited: 使用邀请时不能填写此项。
invalid.member_role: 必须是管理员、成员或查看者。
invalid.member_already: 使用此邮箱的用户已经是成员。

error.wrong_login: 账号或密码错误。
error.wrong_password: 密码错误。
error.attempts_left: 再输错 {count} 次将被暂时锁定。
error.last_attempt: 尝试次数已用完，暂时无法再试。
error.locked: 错误次数过多，请在 {wait}后重试。
error.rate_limited: 请求过于频繁，请在 {wait}后重试。
error.banned_until: 此账号已被封禁，解封时间为 {when}。
error.banned: 此账号已被封禁。
error.suspended: 此账号已被停用。
error.passwords_off: 本服务未开启密码登录，请使用其他方式登录。
error.signup_by_invitation: 仅限受邀用户注册。
error.signup_closed: 注册已关闭。
error.signup_not_open: 注册未开放。请联系管理员为您创建账号或发送邀请。
error.email_taken: 已有账号使用此邮箱。
error.username_taken: 已有账号使用此用户名。
error.address_unverified: 已有账号使用此邮箱，但邮箱尚未验证。请通过其他方式登录该账号，然后验证邮箱。
error.verify_first: 请先验证您的邮箱。
error.link_invalid: 此链接无效，可能已过期或已被使用。请重新获取。
error.link_signed_out: 申请此链接的设备已退出登录，链接因此失效。请重新获取。
error.verified_since_reset: 此邮箱在此期间已通过验证。如需接管对应的账号，请重置密码。
error.verified_since_sign_in: 此邮箱在此期间已通过验证。如需接管对应的账号，请使用此邮箱登录。
error.mailed_codes_off: 本服务未开启邮箱验证码登录。
error.mailed_code_gone: 此验证码已过期、已被使用或尝试次数过多，请重新获取。
error.mailed_code_wrong: 验证码错误。
error.mailed_code_last: 验证码错误，且尝试次数已用完。请重新获取。
error.needs_recent_login: 此操作须在登录后 10 分钟内进行。请重新登录或重新验证身份。
error.only_way_set_password: 这是您唯一的登录方式，请先设置密码。
error.only_way_add_another: 这是您唯一的登录方式，请先添加其他方式。
error.last_operator: 这是最后一位处于启用状态的 OPERATOR。请先将另一位用户设为 OPERATOR。
error.no_session: 您的账号下没有此会话。

error.code_wrong: 验证码错误或已被使用。
error.challenge_gone: 本次登录已过期或已完成，请重新登录。
error.no_factor: 此账号未开启两步验证。
error.enrollment_gone: 当前会话中没有正在进行的两步验证设置，或设置已过期。请重新开始。
error.factor_already: 此账号已开启两步验证。如需重新设置，请先将其关闭。
error.use_passkey: 此账号已有通行密钥。请先用通行密钥登录，再进行此项更改。
error.factor_needed: 您的账号必须开启两步验证。请添加身份验证器或通行密钥来替代当前的验证方式，或联系管理员重置。
error.passkey_adding_gone: 添加通行密钥的操作已超时或已完成，请重新开始。
error.passkey_limit: 每个账号最多可添加 {count} 个通行密钥，请先移除一个。
error.passkey_taken: 此通行密钥已添加过。
error.passkey_login_gone: 本次登录已超时或已完成，请重试。
error.passkey_unknown: 此通行密钥无法用于本服务，可能已从账号中移除。
error.passkeys_off: 要使用通行密钥，签发方（issuer）必须使用主机名，而不是 IP 地址。

error.no_provider: 该第三方平台不存在。
error.attempt_gone: 本次登录已过期、已完成，或是在其他浏览器中发起的。请重新开始。
error.provider_declined: "{provider} 的登录请求已被拒绝。"
error.provider_domain: 该 {provider} 账号没有属于允许域名的已验证邮箱。
error.provider_group: 该 {provider} 账号不在允许的群组中。
error.provider_tenant: 该 {provider} 账号不在允许的组织中。
error.provider_failed: 通过 {provider} 登录失败，请重试。
error.provider_down: 无法连接到 {provider}。请稍后重试，或使用其他方式登录。
error.provider_no_address: 第三方平台未提供可用的邮箱，因此未创建账号。请在该平台添加并验证邮箱后重试。
error.provider_address_taken: 已有账号使用此邮箱。请通过其他方式登录该账号，然后关联此第三方平台。
error.identity_taken: 该账号已与其他用户关联。
error.not_linked: 您的账号未关联该第三方平台。

error.needs_factor: "{app} 要求通过两步验证登录。"
error.account_needs_factor: 您的账号需要使用两步验证登录。
error.needs_group: "{app} 仅限 {groups} 群组的成员使用。"
error.needs_role: "{app} 仅限 {role} 或更高级别的角色使用。"
error.needs_address: "{app} 要求您有已验证的邮箱。"
error.request_expired: 本次登录已过期，请返回应用重新开始。
error.pushed_request_gone: 本次登录已过期或已完成，其 request_uri 已失效。请返回应用重新开始。
error.app_unknown: 无法识别将您转到此处的应用：其 client_id 缺失，或不属于任何客户端。
error.redirect_unknown: 该应用的 redirect_uri 缺失或不在其 redirect_uris 中，因此未跳转回该应用。
error.logout_redirect_unknown: 该应用的 post_logout_redirect_uri 不在其 post_logout_redirect_uris 中，因此未执行任何操作。
error.app_blocked: 此应用已被管理员屏蔽。
error.app_gone: 该客户端已不存在。
error.documents_busy: 正在获取的新应用信息过多，请稍后重试。
error.no_consent: 您未向该客户端授予任何权限。
error.user_code_wrong: 验证码错误或已过期，请与设备上显示的内容核对。

error.not_a_member: 您未加入该组织。
error.admins_only: 只有组织的管理员才能执行此操作。
error.organization_limit: 您创建的组织数量已达每位用户的上限（{most} 个），请先删除其中一个。
error.seats_used: 该组织套餐内的 {count} 个成员名额已用完。
error.last_admin: "“{organization}”必须保留至少一位管理员。请先将另一位成员设为管理员，或删除该组织。"
error.invitation_invalid: 此邀请无效，可能已被使用、替换或撤销。
error.invitation_expired: 此邀请已过期，请联系对方重新邀请。
error.invitation_other_address: 此邀请是发给其他邮箱的。

error.form_foreign: 此表单来自其他网站，因此未执行任何操作。
error.form_expired: 此表单已过期，因此未执行任何操作。请确认浏览器已允许使用 Cookie，然后重试。
error.no_route: 此网址下没有任何内容。
error.form_address: 此网址仅用于接收表单，无法直接打开。
error.too_large: 请求正文超过了 64 KiB。
error.no_record: 该记录不存在。
error.internal: 我们的服务出现了问题。
error.unavailable: 服务暂不可用，请稍后重试。
error.not_accepted: 您输入的内容不符合要求。
error.for_developers: 无法完成此请求。如需求助，请提供“技术详情”中的内容。
error.details: 技术详情
error.no_language: 不支持该语言。

mail.link_lasts: 链接在 {wait}内有效。
mail.not_you_reset: 如非本人操作，请立即重置密码，并检查账号的登录方式。
mail.not_you_sign_out: 如非本人操作，请立即前往 {url} 让其他设备退出登录，并检查账号的登录方式。
mail.verify.subject: 请验证您的邮箱
mail.verify.body: 请确认此邮箱属于您的 {brand} 账号。
mail.verify.button: 验证邮箱
mail.verify.disown: 如果您没有注册过，请打开链接并选择“{button}”，即可解除对您邮箱的占用。
mail.verify.not_you: 如果您没有注册过，请勿确认。
mail.verify.take_back: 如需收回此邮箱，请前往 {url} 重置密码。
mail.reset.subject: 重置您的密码
mail.reset.body: 有人申请重置您的 {brand} 账号密码。
mail.reset.button: 设置新密码
mail.reset.footer: 如非本人操作，请忽略此邮件，您的密码将保持不变。
mail.code.subject: 您的登录验证码
mail.code.body: 请在您申请验证码的页面输入以下验证码，以登录 {brand}。
mail.code.footer: 验证码在 {wait}内有效，仅可使用一次。请勿告诉任何人。如非本人操作，请忽略此邮件。
mail.change_email.subject: 请确认您的新邮箱
mail.change_email.body: 请确认您要将此邮箱用于您的 {brand} 账号。
mail.change_email.button: 确认邮箱
mail.change_email.footer: 如非本人操作，请忽略此邮件。
mail.email_change_asked.subject: 有人申请更改您的邮箱
mail.email_change_asked.body: 有人登录了您的 {brand} 账号，并申请将邮箱更改为 {email}。通过该邮箱确认后，更改才会生效。
mail.email_change_asked.reset: 如非本人操作，请立即前往 {url} 重置密码，以取消此更改并强制对方退出登录。
mail.email_change_asked.sign_out: 如非本人操作，请立即前往 {url} 让其他设备退出登录，以取消此更改。
mail.email_changed.subject: 您的邮箱已更改
mail.email_changed.body: 您的 {brand} 账号已改用 {email}，不再使用此邮箱。
mail.email_changed.footer: 如非本人操作，请立即联系本服务的客服。
mail.invite.subject: 邀请您加入“{organization}”
mail.invite.body: "{inviter} 邀请您以{role}身份加入 {brand} 上的“{organization}”。"
mail.invite.body_from_staff: 管理员邀请您以{role}身份加入 {brand} 上的“{organization}”。
mail.invite.button: 查看邀请
mail.invite.footer: 如果您不想加入，请忽略此邮件。
mail.user_invite.subject: 邀请您加入 {brand}
mail.user_invite.body: 管理员邀请您在 {brand} 创建账号。
mail.user_invite.body_with_role: 管理员邀请您在 {brand} 创建账号，角色为 {role}。
mail.user_invite.button: 创建账号
mail.user_invite.footer: 如果您不需要账号，请忽略此邮件。
mail.welcome.subject: 欢迎使用 {brand}
mail.welcome.body: 管理员已用此邮箱为您创建了 {brand} 账号。
mail.welcome.choose_password: 设置密码
mail.welcome.sign_in: 登录
mail.welcome.footer: 如果您对此并不知情，请忽略此邮件。
mail.reset_by_staff.body: 管理员向您发送了此链接，供您为 {brand} 账号设置新密码。
mail.reset_by_staff.footer: 如不需要，请忽略此邮件，您的密码将保持不变。
mail.address_removed.subject: 您的邮箱已从一个账号中移除
mail.address_removed.body: 管理员已将一个 {brand} 账号的邮箱从此邮箱改为其他邮箱。此邮箱将无法再用于登录，也不会再收到该账号的邮件。
mail.address_removed.footer: 如果该账号属于您且您未提出此请求，请立即联系本服务的客服。如果您没有该服务的账号，则无需任何操作。
mail.address_given.body: 管理员已将一个 {brand} 账号的邮箱改为此邮箱。如果该账号属于您，请确认。
mail.password_changed.subject: 您的密码已更改
mail.password_changed.body: 您的 {brand} 账号密码已更改，其他设备已退出登录。通行密钥和关联账号仍可用于登录，您可以前往 {url} 查看。
mail.claimed.subject: 已为您的账号采取保护措施
mail.claimed.body: 您刚刚首次证明了此邮箱归您所有。在此之前，任何人都可能用它注册 {brand}，因此我们移除了此账号原有的密码、关联账号、通行密钥和会话。
mail.claimed.footer: 您可以在账号设置中重新添加。
mail.passkey_added.subject: 已添加通行密钥
mail.passkey_added.body: 您的 {brand} 账号新增了一个通行密钥，现在可用它登录。
mail.passkey_removed.subject: 已移除通行密钥
mail.passkey_removed.body: 通行密钥“{name}”已无法再用于登录您的 {brand} 账号。
mail.mfa_enabled.subject: 两步验证已开启
mail.mfa_enabled.body: 现在登录您的 {brand} 账号需要身份验证器中的验证码，或使用通行密钥。其他设备已退出登录。
mail.mfa_disabled.subject: 您的两步验证已关闭
mail.mfa_disabled.body: 登录您的 {brand} 账号不再需要验证码。
mail.mfa_reset.subject: 您的两步验证已重置
mail.mfa_reset.body: 管理员关闭了您 {brand} 账号的两步验证，登录时不再需要验证码。
mail.recovery_codes.subject: 您的恢复码已重新生成
mail.recovery_codes.body: 您的 {brand} 账号之前的恢复码已失效。
mail.code_locked.subject: 验证码错误次数过多
mail.code_locked.body: 有人在登录您的 {brand} 账号时进入了两步验证环节，并多次输错验证码。对方可能已掌握您的密码，或能够查看您的邮件。
mail.identity_linked.subject: 已关联新账号
mail.identity_linked.body: 您的 {brand} 账号关联了一个 {provider} 账号，现在可用它登录。
mail.identity_linked.body_with_email: 您的 {brand} 账号关联了一个 {provider} 账号（{email}），现在可用它登录。
mail.identity_unlinked.subject: 已解除账号关联
mail.identity_unlinked.body: 现已无法再通过 {provider} 登录您的 {brand} 账号。
