# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/maxell,mp-tw4011.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Projectors and monitors controlled over RS-232

maintainers:
  - Avdisp maintainers <maintainers@users.noreply.avdisp.example>

description: |
  The control port of a projector or signage monitor, as a child of the UART
  that it is wired to. The line is 8N1 without flow control. On ACPI, the same
  properties go in the _DSD of a PRP0001 device. There a boolean is true if it
  is present, even with the value 0.

  LG, NEC, Philips and Samsung displays have IDs, and can share a line. Each is
  then a child with its ID as reg, and takes from the parent whatever property
  it lacks. On ACPI, a child is a hierarchical data node of the _DSD. A node
  without enabled children is one display with the factory's ID, which is 1. A
  Samsung may then also have 0.

properties:
  compatible:
    enum:
      - hitachi,projector
      - lg,signage-display
      - maxell,mp-tw3011
      - maxell,mp-tw4011
      - nec,large-format-display
      - philips,sicp-display
      - planar,pt3285pw
      - samsung,mdc-display

  label:
    description:
      The display's name, of at most 63 bytes. No other display should have it.
      So where a node has several children, one that takes this label gets its
      decimal ID after it, as in "wall-2".

  '#address-cells':
    const: 1

  '#size-cells':
    const: 0

  current-speed:
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1200
    maximum: 115200
    description:
      The baud rate. The default is 19200 for Hitachi, Maxell and Planar, and
      9600 for the others.

  backlight-control:
    $ref: /schemas/types.yaml#/definitions/string
    enum: [ brightness, light_output_level, none ]
    default: brightness
    description:
      The level that serves as the display's backlight. Only the Maxell models
      have light_output_level, which is assumed to run from 0 to 100.

  backlight-range:
    $ref: /schemas/types.yaml#/definitions/int32-array
    items:
      - description: lowest value
      - description: highest value
    description:
      The range of that level (of brightness, with "none"), if it is known.
      Without it, the range follows what the display reports. On ACPI, write a
      negative value as its 32-bit two's complement.

  backlight-connector:
    $ref: /schemas/types.yaml#/definitions/string
    description: The video output that feeds the display, such as HDMI-A-1.

  power-on-at-boot:
    type: boolean
    description:
      The display is to be switched on as early in each boot as possible, so
      that it warms up while the system starts.

  maxell,absolute-levels:
    type: boolean
    description:
      This unit takes a level in one command. The manual defines only steps,
      and warns against undefined commands.

  lg,frame-format:
    $ref: /schemas/types.yaml#/definitions/string
    enum: [ standard, wide-id, short-data ]
    default: standard
    description: Frames as "ka 01 01", as "ka 001 01", or as "ka 01 1".

  philips,frame-format:
    $ref: /schemas/types.yaml#/definitions/string
    enum: [ standard, no-group ]
    default: standard
    description: Frames with a group byte, or without one for older displays.

  planar,frame-format:
    $ref: /schemas/types.yaml#/definitions/string
    enum: [ padded, as-printed, crc ]
    default: padded
    description:
      32-byte frames with a zero CRC, the manual's examples byte for byte, or
      32-byte frames with a real CRC.

  planar,startup-delay-ms:
    default: 5000
    maximum: 600000
    description: How long the monitor needs after power-on to take commands.

patternProperties:
  '^display@[0-9a-f]+$':
    type: object
    description: One display of a chain.
    additionalProperties: false

    properties:
      reg:
        items:
          - maximum: 1000
        description:
          Its ID, which no other on the chain has. LG's run from 1 to 1000,
          NEC's from 1 to 100, Philips's from 1 to 255 and Samsung's from 0
          to 253.

      label: true
      backlight-control:
        $ref: '#/properties/backlight-control'
      backlight-range:
        $ref: '#/properties/backlight-range'
      backlight-connector:
        $ref: '#/properties/backlight-connector'
      power-on-at-boot:
        $ref: '#/properties/power-on-at-boot'
      lg,frame-format:
        description: As in the parent.
        enum: [ standard, wide-id, short-data ]
      philips,frame-format:
        description: As in the parent.
        enum: [ standard, no-group ]

    required:
      - reg

required:
  - compatible

allOf:
  - if:
      properties:
        compatible:
          enum:
            - hitachi,projector
            - maxell,mp-tw3011
            - maxell,mp-tw4011
            - planar,pt3285pw
    then:
      patternProperties:
        '^display@[0-9a-f]+$': false

additionalProperties: false

examples:
  - |
    serial {
        projector {
            compatible = "maxell,mp-tw4011";
            label = "lobby";
            backlight-range = <(-32) 32>;
            power-on-at-boot;
        };
    };
  - |
    serial {
        wall {
            compatible = "samsung,mdc-display";
            #address-cells = <1>;
            #size-cells = <0>;
            power-on-at-boot;

            display@1 {
                reg = <1>;
                label = "left";
                backlight-connector = "HDMI-A-1";
            };

            display@2 {
                reg = <2>;
                label = "right";
                backlight-connector = "HDMI-A-2";
            };
        };
    };
