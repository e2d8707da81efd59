;; The source of the bytes in sign_finder.ts. After a change here, replace them with the output of
;; `wat2wasm sign_finder.wat --output=/dev/stdout | base64 -w 92`. wat2wasm is part of wabt.
(module
  (memory (export "memory") 1)
  ;; The bytes to compare with come from memory, because V8 would rebuild a constant in each round.
  (data (i32.const 0) " t-=?\1b|\03\0f")

  ;; Returns the first place from $at on where a sign starts, or a place that is not before $end.
  (func (export "next") (param $at i32) (param $end i32) (result i32)
    (local $found i32)
    (local $case v128) (local $t v128) (local $dash v128) (local $equals v128)
    (local $question v128) (local $escape v128) (local $pipe v128)
    (local $heart v128) (local $low v128)
    (local.set $case (v128.load8_splat (i32.const 0)))
    (local.set $t (v128.load8_splat (i32.const 1)))
    (local.set $dash (v128.load8_splat (i32.const 2)))
    (local.set $equals (v128.load8_splat (i32.const 3)))
    (local.set $question (v128.load8_splat (i32.const 4)))
    (local.set $escape (v128.load8_splat (i32.const 5)))
    (local.set $pipe (v128.load8_splat (i32.const 6)))
    (local.set $heart (v128.load8_splat (i32.const 7)))
    (local.set $low (v128.load8_splat (i32.const 8)))
    (loop $sixteen_places
      ;; Each sign leaves a vector on the stack, whose lanes are set where that sign starts.
      (v128.and
        (v128.and
          (i8x16.eq (v128.or (v128.load (local.get $at)) (local.get $case)) (local.get $t))
          (i8x16.eq (v128.load offset=1 (local.get $at)) (local.get $dash)))
        (i8x16.eq (v128.or (v128.load offset=2 (local.get $at)) (local.get $case)) (local.get $t)))
      (v128.and
        (i8x16.eq (v128.load (local.get $at)) (local.get $equals))
        (i8x16.eq (v128.load offset=1 (local.get $at)) (local.get $question)))
      (i8x16.eq (v128.load (local.get $at)) (local.get $escape))
      (i8x16.eq (v128.load (local.get $at)) (local.get $pipe))
      ;; A digit becomes a question mark when its low bits are set.
      (v128.and
        (i8x16.eq (v128.load (local.get $at)) (local.get $heart))
        (i8x16.eq (v128.or (v128.load offset=1 (local.get $at)) (local.get $low)) (local.get $question)))
      v128.or v128.or v128.or v128.or
      (if (local.tee $found (i8x16.bitmask))
        (then (return (i32.add (local.get $at) (i32.ctz (local.get $found))))))
      (local.set $at (i32.add (local.get $at) (i32.const 16)))
      (br_if $sixteen_places (i32.lt_u (local.get $at) (local.get $end))))
    (local.get $end)))
