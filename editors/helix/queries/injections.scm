((cadp_text) @injection.content
  (#set! injection.language "cadp"))
