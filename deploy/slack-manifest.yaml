# Paste this at https://api.slack.com/apps under Create New App, From a manifest.
display_information:
  name: mcibot
  description: Keeps the patient and bed ledger of a multi-casualty incident
features:
  app_home:
    messages_tab_enabled: true
    messages_tab_read_only_enabled: false
  bot_user:
    display_name: mcibot
    always_online: false
  # Slack's client keeps any line that starts with a slash, unless the command is listed here.
  slash_commands:
    - command: /mcibot
      description: Say anything to mcibot
      usage_hint: status
    - command: /mci
      description: Open an incident
      usage_hint: Rice Ave, train derailment, 20 patients
    - command: /tag
      description: Record a patient
      usage_hint: 4821 I M 34 to VCMC unit M12
    - command: /beds
      description: Show the beds left, or enter a hospital's
      usage_hint: SVH 2 4 6
    - command: /arrived
      description: Confirm that patients have arrived
      usage_hint: 4821 4822
oauth_config:
  scopes:
    bot:
      - channels:history
      - chat:write
      - commands
      - files:write
      - groups:history
      - im:history
      - im:write
      - mpim:history
settings:
  event_subscriptions:
    bot_events:
      - message.channels
      - message.groups
      - message.im
      - message.mpim
  interactivity:
    is_enabled: true
  socket_mode_enabled: true
  org_deploy_enabled: false
  token_rotation_enabled: false
