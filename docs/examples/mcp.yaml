# Any MCP client may connect to the server in mcp-server/, once its user agrees. Only id and open are required.
resources:
  - id: http://127.0.0.1:8082/mcp
    open: true
    name: Notes
    scopes:
      notes.read: {description: Read your note}
      notes.write: {description: Replace your note}
