module Control.ValueSequence where

external data ValueSequence _

emptyVS :: ValueSequence a
emptyVS external

failVS :: Int -> ValueSequence a
failVS external

addVS :: a -> ValueSequence a -> ValueSequence a
addVS external

(|++|) :: ValueSequence a -> ValueSequence a -> ValueSequence a
(|++|) external

vsToList :: ValueSequence a -> [a]
vsToList external
