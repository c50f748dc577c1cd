--- The bits of an `Int`, as Haskell has them for `Integer`.
---
--- A negative number is in two's complement, so it has ones without end. Bit 0 is
--- the lowest. A negative position or count is an error, unless the operation says otherwise.
module Data.Bits
  ( (.&.), (.|.), xor, (.^.), complement
  , shift, shiftL, shiftR, (.<<.), (.>>.), unsafeShiftL, unsafeShiftR, rotate, rotateL, rotateR
  , zeroBits, bit, setBit, clearBit, complementBit, testBit, popCount
  ) where

infixl 8 `shift`, `shiftL`, `shiftR`, .<<., .>>., `unsafeShiftL`, `unsafeShiftR`, `rotate`, `rotateL`, `rotateR`
infixl 7 .&.
infixl 6 `xor`, .^.
infixl 5 .|.

--- The bits that both numbers have.
(.&.) :: Int -> Int -> Int
x .&. y = andInt x y

--- The bits that either number has.
(.|.) :: Int -> Int -> Int
x .|. y = orInt x y

--- The bits that just one of the numbers has.
xor, (.^.) :: Int -> Int -> Int
xor x y = xorInt x y
x .^. y = xorInt x y

--- The bits that the number lacks.
complement :: Int -> Int
complement x = -1 - x

--- Shifts to the left, or to the right for a negative count. As a number
--- has no highest bit, to rotate is the same.
shift, rotate, rotateL :: Int -> Int -> Int
shift x n   = if n < 0 then shiftRightInt x (negate n) else shiftLeftInt x n
rotate x n  = shift x n
rotateL x n = shift x n

--- Shifts to the right, or to the left for a negative count.
rotateR :: Int -> Int -> Int
rotateR x n = shift x (negate n)

--- `x * 2 ^ n`.
shiftL, (.<<.) :: Int -> Int -> Int
shiftL x n = shiftLeftInt x (natural n)
x .<<. n   = shiftL x n

--- ``x `div` 2 ^ n``.
shiftR, (.>>.) :: Int -> Int -> Int
shiftR x n = shiftRightInt x (natural n)
x .>>. n   = shiftR x n

--- Like `shiftL` and `shiftR`, but a negative count is taken for 0.
unsafeShiftL, unsafeShiftR :: Int -> Int -> Int
unsafeShiftL x n = shiftLeftInt x n
unsafeShiftR x n = shiftRightInt x n

zeroBits :: Int
zeroBits = 0

--- The number with just that bit.
bit :: Int -> Int
bit n = shiftL 1 n

--- The number with one bit set, cleared or flipped.
setBit, clearBit, complementBit :: Int -> Int -> Int
setBit x n        = x .|. bit n
clearBit x n      = x .&. complement (bit n)
complementBit x n = xor x (bit n)

--- Does the number have that bit?
testBit :: Int -> Int -> Bool
testBit x n = shiftR x n .&. 1 == 1

--- The number of ones. For a negative number it is `negate (popCount (negate x))`.
popCount :: Int -> Int
popCount x = popCountInt x

natural :: Int -> Int
natural n = if n < 0 then error "Data.Bits: negative count" else n

andInt, orInt, xorInt, shiftLeftInt, shiftRightInt :: Int -> Int -> Int
andInt, orInt, xorInt, shiftLeftInt, shiftRightInt external

popCountInt :: Int -> Int
popCountInt external
