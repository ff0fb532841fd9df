(* What every file loads: MathComp, with the real numbers, machine words and arrays of the standard library.

   real_ring, real_lra, real_nra == the tactics ring, lra and nra, on a goal in MathComp's notation *)
From Coq Require Export Reals Lra Uint63 PArray.
From mathcomp Require Export all_ssreflect ssralg ssrnum finalg zmodp matrix zify.
From mathcomp.analysis Require Export Rstruct.
Export Order.TTheory GRing.Theory Num.Theory.
#[export] Set Implicit Arguments.
#[export] Unset Strict Implicit.
(* Otherwise an array of words lives in Set, and the lemmas on arrays of any type do not apply to it. *)
#[export] Unset Universe Minimization ToSet.
Delimit Scope R_scope with Re.
Local Open Scope ring_scope.

Lemma ler_real (a b : R) : a <= b <-> Rle a b.
Proof. by split=> /RleP. Qed.

Lemma ltr_real (a b : R) : a < b <-> Rlt a b.
Proof. by split=> /RltP. Qed.

Lemma Q2R_inject z : Q2R (QArith_base.inject_Z z) = IZR z.
Proof. by rewrite /Q2R /= Rinv_1 Rmult_1_r. Qed.

Ltac real_goal :=
  rewrite ?ler_real ?ltr_real ?expr2 ?mulr2n ?mulr1n ?mulr0n;
  repeat match goal with
  | |- context [@GRing.add ?V] => change (@GRing.add V) with Rplus
  | |- context [@GRing.opp ?V] => change (@GRing.opp V) with Ropp
  | |- context [@GRing.mul ?V] => change (@GRing.mul V) with Rmult
  | |- context [GRing.zero ?V] => change (GRing.zero V) with (IZR Z0)
  | |- context [GRing.one ?V] => change (GRing.one V) with (IZR (Zpos xH))
  | |- context [@eq ?V] => progress change (@eq V) with (@eq R)
  end.

Ltac real_ring := real_goal; ring.
Ltac real_lra := real_goal; lra.
Ltac real_nra := real_goal; nra.
