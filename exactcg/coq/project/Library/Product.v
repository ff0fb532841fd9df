(* A product of cyclic groups, with its characters. Its shape is the list ms of their orders.

       modulus m == m, but 1 if m is 0, so that every list is a shape
        order ms == the product of the orders
      product ms == the group
   characters ms == its pairing: x turns g by the sum of x_i g_i / m_i full turns *)
From ExactCG Require Import Prelude Pairing.

Notation modulus m := m.-1.+1.

Fixpoint order (ms : seq nat) : nat := if ms is m :: rest then modulus m * order rest else 1.

Fixpoint product (ms : seq nat) : finZmodType :=
  if ms is m :: rest then [finZmodType of ('I_(modulus m) * product rest)%type] else [finZmodType of 'I_1].

Lemma order_gt0 ms : 0 < order ms.
Proof. by elim: ms => //= m ms; rewrite muln_gt0. Qed.

Lemma card_product ms : #|product ms| = order ms.
Proof. by elim: ms => [|m ms IH] /=; rewrite ?card_prod card_ord ?IH. Qed.

(* u / m + v / p full turns, in steps of 1 / (m p). *)
Definition join m p u v := (p * u + m * v) %% (m * p).

Lemma join_mod m p u v : join m p (u %% m) (v %% p) = join m p u v.
Proof. by rewrite /join !muln_modr (mulnC p m) modnDm. Qed.

Lemma joinD m p u v u' v' : join m p (u + u') (v + v') = (join m p u v + join m p u' v') %% (m * p).
Proof. by rewrite /join modnDm !mulnDr addnACA. Qed.

Fixpoint product_phase ms : product ms -> product ms -> nat :=
  if ms is m :: rest return product ms -> product ms -> nat
  then fun x g => join (modulus m) (order rest) (x.1 * g.1) (@product_phase rest x.2 g.2)
  else fun _ _ => 0.

Lemma product_phaseC ms (x g : product ms) : product_phase x g = product_phase g x.
Proof. by elim: ms x g => //= m ms IH x g; rewrite IH mulnC. Qed.

Lemma product_phase0 ms (x : product ms) : product_phase x 0%R = 0.
Proof. by elim: ms x => //= m ms IH x; rewrite IH /join !muln0 mod0n. Qed.

Lemma product_phase_mod ms (x g : product ms) : product_phase x g %% order ms = product_phase x g.
Proof. by case: ms x g => //= m ms x g; rewrite modn_mod. Qed.

Lemma product_phaseD ms (x g h : product ms) :
  product_phase x (g + h)%R = (product_phase x g + product_phase x h) %% #|product ms|.
Proof.
rewrite card_product; elim: ms x g h => //= m ms IH x g h.
by rewrite IH -joinD -join_mod modnMmr modn_mod join_mod mulnDr.
Qed.

Lemma product_phase_faithful ms (x : product ms) : (forall g, product_phase x g = 0) -> x = 0%R.
Proof.
elim: ms x => [x _|m ms IH [a x] fixed]; first exact: ord1.
congr (_, _).
  move: (fixed (inZp 1, 0%R)) => /=; rewrite product_phase0 -join_mod modnMmr muln1 join_mod /join muln0 addn0.
  rewrite mulnC -muln_modl modn_small // => /eqP; rewrite muln_eq0 (gtn_eqF (order_gt0 ms)) orbF => /eqP a0.
  exact: val_inj.
apply: IH => g; move: (fixed (0%R, g)) => /=.
by rewrite /join !muln0 add0n -muln_modr product_phase_mod => /eqP; rewrite muln_eq0 => /eqP.
Qed.

Definition characters ms : pairing (product ms) :=
  Pairing (@product_phaseC ms) (@product_phaseD ms) (@product_phase_faithful ms).
